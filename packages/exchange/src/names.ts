import { MODEL_KEYWORDS, PROPERTY_KEYWORDS } from '@pincer/language';

/** Turns names into words of letters, digits and `_`, as other tools need them. Different names stay different. */
export function asWords(names: readonly string[], reserved: readonly string[] = []): string[] {
  const isWord = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name) && !reserved.includes(name);
  const taken = new Set([...names.filter(isWord), ...reserved]);
  return names.map((name) => {
    if (name === '' || isWord(name)) return name;
    let word = name.replace(/\]$/, '').replace(/\W+/g, '_').replace(/^\d/, '_$&');
    while (taken.has(word)) word += '_';
    taken.add(word);
    return word;
  });
}

/** The same for variables, which properties must be able to name. */
export function asVariables(names: readonly string[]): string[] {
  return asWords(names, [...MODEL_KEYWORDS, ...PROPERTY_KEYWORDS.filter((word) => word.length > 1)]);
}
