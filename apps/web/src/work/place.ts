/** Where in the page the user is: what the address holds after its `#`. Numbers count from 1 there, and from 0 here. */
export interface Place {
  readonly isLab: boolean;
  /** Without these, a lesson's step shows its own, and otherwise the first are meant. */
  readonly view?: string;
  readonly property?: number;
  readonly lesson?: number;
  readonly step: number;
  /** The lab's parameters as they were written, if they are not the usual ones. */
  readonly n?: string;
  readonly gamma?: string;
}

export const FIRST_VIEW = 'graph';

/** Leaves out what is as on a first visit. */
export function placeText({ isLab, view, property, lesson, step, n, gamma }: Place): string {
  const inLesson = lesson !== undefined;
  const fields = {
    page: isLab && 'lab',
    view: (inLesson || view !== FIRST_VIEW) && view,
    property: property !== undefined && (inLesson || property > 0) && property + 1,
    lesson: inLesson && lesson + 1,
    step: inLesson && step + 1,
    n,
    gamma,
  };
  const given = Object.entries(fields).filter(([, value]) => value);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

/** Any text is some place: what cannot be read is as on a first visit. */
export function placeOf(text: string): Place {
  const fields = new URLSearchParams(text);
  const index = (name: string): number | undefined => {
    const number = fields.get(name) ?? '';
    return /^[1-9]\d{0,5}$/.test(number) ? Number(number) - 1 : undefined;
  };
  return {
    isLab: fields.get('page') === 'lab',
    view: fields.get('view') || undefined,
    property: index('property'),
    lesson: index('lesson'),
    step: index('step') ?? 0,
    n: fields.get('n') ?? undefined,
    gamma: fields.get('gamma') ?? undefined,
  };
}
