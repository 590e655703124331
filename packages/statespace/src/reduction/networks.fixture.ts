import fc from 'fast-check';

/**
 * Small PRISM networks in which reductions fire, or nearly do: copies of a process with a program counter, a hub that
 * synchronises with them, and a timer. In a template `#` is the number of the process, and `@` that of the next one.
 */
export const networks = fc.infiniteStream(fc.noBias(fc.nat(9999))).map((stream) => {
  const below = (count) => stream.next().value % count;
  const pick = (...options) => options[below(options.length)];
  const rarely = (odd, usual, oneIn = 12) => (below(oneIn) === 0 ? odd : usual);
  const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const faultRarity = pick(15, 9999, 9999);
  const copies = pick(1, 2, 2, 3);
  const numbered = (template, index) =>
    template.replaceAll('#', `${index + 1}`).replaceAll('@', `${((index + 1) % copies) + 1}`);
  const forAll = (template, separator) =>
    several(copies, (index) => numbered(template, index)).join(separator);

  const value = (...names) => {
    const name = pick(...names);
    const risky = pick(`${name}+1`, `mod(2, ${name})`, `floor(2/${name})`, `min(2, 2/${name})>1 ? 1 : 0`);
    return rarely(risky, pick('0', '1', '2', name, name, `min(${name}+1, 2)`, `2-${name}`), faultRarity);
  };
  const test = (...names) => {
    const [a, b] = [pick(...names), pick(...names)];
    return rarely(
      `mod(2, ${a})=0`,
      pick(`${a}=${below(3)}`, `${a}>0`, `${a}<2`, `${a}<=${b}`, `${a}!=1`),
      faultRarity,
    );
  };
  const at = (counter, place) =>
    rarely(
      pick(`${counter}>=${place}`, `(${counter}=${place} | ${counter}=0)`, 'true'),
      `${counter}=${place}`,
      6,
    );
  const moveOf = (counter, place = below(3)) =>
    pick(`mod(${counter}+1, 3)`, (place + 1) % 3, (place + 1) % 3, below(3));
  const command = (action, guard, update, name) => {
    const weights = rarely(
      pick(['0.5', '0.499999'], [`${name}/2`, '0.5'], [`${name}/2`, `1-${name}/2`]),
      pick(['1'], ['0.5', '0.5'], ['0.25', '0.75']),
      faultRarity,
    );
    const destinations = weights.map(
      (weight) => `${weight} : ${update().filter(Boolean).join(' & ') || 'true'}`,
    );
    return `[${action}] ${guard} -> ${destinations.join(' + ')};`;
  };

  const local = () => ['x#', 'x#', 'y#', rarely(pick('x@', 'g', 'h', 'k', 't'), 'y#', 4)];
  const processCommand = (place) => {
    const action = rarely(pick('all', 'own#'), '', place < 3 ? 4 : 2);
    const guard = at('s#', place % 3) + rarely(` & ${test(...local())}`, '', 3);
    const update = () => [
      below(6) > 0 && `(s#'=${moveOf('s#', place)})`,
      below(2) > 0 && `(x#'=${value(...local())})`,
      below(3) === 0 && `(y#'=${value(...local())})`,
      !action && below(8) === 0 && `(g'=${value('g', 'x#')})`,
    ];
    return command(action, guard, update, 'x#');
  };
  const template = several(3 + below(3), processCommand);
  const processes = several(copies, (index) => {
    const commands = rarely(template.with(below(template.length), processCommand(below(3))), template, 15);
    const variables = `s# : [0..2]; x# : [0..2] init ${rarely(1, 0, 5)}; y# : [0..${rarely(3, 2, 20)}];`;
    return numbered(`module p#\n${variables}\n${commands.join('\n')}\nendmodule`, index);
  });

  const hubCommand = (action, ...read) => {
    const update = () => [
      below(3) > 0 && `(h'=${moveOf('h')})`,
      below(2) > 0 && `(k'=${value('k', ...read)})`,
      below(3) === 0 && `(r'=${value('k', ...read)})`,
    ];
    return command(action, at('h', below(3)) + rarely(` & ${test('k', ...read)}`, '', 4), update, 'k');
  };
  const hub = [
    ...several(below(3), () => hubCommand(pick('', 'all'))),
    ...several(below(3), () => forAll(hubCommand('own#', 'x#'), '\n')),
  ];

  const tick = pick('', 'all', 'own1');
  const timer = pick(
    [],
    [`t<2 -> (t'=t+1)`, `${rarely(pick('t>0', 't>2'), 't>=2', 4)} -> (t'=${rarely('t+1', pick('t', '0'))})`],
    [`t<2 -> (t'=t+1)`, `t=2 -> ${pick("(u'=1)", "(u'=u+1)", "0.5 : (t'=0) + 0.5 : (u'=t)")}`],
    [
      `u=0 & t<2 -> 0.5 : (t'=t+1) + ${rarely('0.25', '0.5')} : (t'=2)`,
      `u=0 & t=2 -> (u'=1)`,
      `u>0 & ${rarely('t>0', 'true', 4)} -> (t'=max(t-1, 0)) & (u'=min(t, 1))`,
    ],
  ).map((rest) => `[${tick}] ${rest};`);

  const condition = () => {
    const part = pick(`s#=${below(3)}`, `(s#=${below(3)} & ${test('x#', 'y#')})`, test('x#'));
    const whole = [forAll(part, ' | '), forAll(part, ' & '), `${forAll('s#', '+')}>${below(3)}`];
    const odd = [numbered(part, 0), forAll('x#=x@', ' & '), `(h=1 & ${test('k')})`, test('g', 'h', 't', 'u')];
    return rarely(pick(...odd), pick(...whole), 3);
  };
  const items = pick(
    () => `${condition()} : ${pick('1', '2', 'g', 'x1', rarely('g-1', '1', 3))};`,
    () => `[all] true : ${pick('1', forAll('y#', '+'))};`,
    () => forAll(`[own#] true : ${pick('1', '#', 'x#')};`, '\n'),
    () => 'true : r;',
  )();
  return [
    pick('mdp', 'mdp', 'dtmc'),
    'global g : [0..2];',
    ...processes,
    `module hub\nh : [0..2]; k : [0..2]; r : [0..2];\n${hub.join('\n')}\nendmodule`,
    `module timer\nt : [0..2]; u : [0..2];\n${timer.join('\n')}\nendmodule`,
    `label "a" = ${condition()};`,
    `label "b" = ${condition()};`,
    `rewards "cost"\n${items}\nendrewards`,
  ].join('\n');
});
