// Small random models of all four types, as plain data and as text. Nothing here imports the product.
import fc from 'fast-check';

const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

/** Fractions of the oracles' own, as pairs of a numerator and a positive denominator. */
export const Q = {
  of(top, bottom: any = 1n) {
    const [n, d] = [BigInt(top), BigInt(bottom)];
    const common = gcd(n < 0n ? -n : n, d < 0n ? -d : d) * (d < 0n ? -1n : 1n);
    return [n / common, d / common];
  },
  parse(text) {
    const [top, bottom] = text.split('/');
    if (bottom) return Q.of(top, bottom);
    const [digits, exponent = 0] = text.split('e');
    const shift = Number(exponent) - (digits.split('.')[1]?.length ?? 0);
    const [whole, scale] = [BigInt(digits.replace('.', '')), 10n ** BigInt(Math.abs(shift))];
    return shift < 0 ? Q.of(whole, scale) : Q.of(whole * scale);
  },
  add: ([a, b], [c, d]) => Q.of(a * d + c * b, b * d),
  subtract: ([a, b], [c, d]) => Q.of(a * d - c * b, b * d),
  multiply: ([a, b], [c, d]) => Q.of(a * c, b * d),
  divide: ([a, b], [c, d]) => Q.of(a * d, b * c),
  sum: (terms) => terms.reduce(Q.add, Q.of(0)),
  isLess: ([a, b], [c, d]) => a * d < c * b,
  text: ([a, b]) => (b === 1n ? `${a}` : `${a}/${b}`),
};

export const ORDINARY = ['1', '2', '0.1', '1/3', '7'];
export const STIFF = ['1', '3', '1e-12', '1e-5', '1e6'];

/**
 * Each state has `commands` that race, and `choices` that are immediate; in discrete time it has only those, and in
 * a chain at most one. `earns` is a reward for each unit of time or step, and a command's `pays` one for taking it.
 */
export function models(type, { weights = ORDINARY, most = 4 } = {}) {
  return fc.integer({ min: 2, max: most }).chain((size) => {
    const branch = fc.record({ to: fc.nat(size - 1), weight: fc.constantFrom(...weights) });
    const commands = (counts, pays) =>
      fc.constantFrom(...counts).chain((count: number) =>
        fc.array(fc.record({ branches: fc.array(branch, { minLength: 1, maxLength: 3 }), pays }), {
          minLength: count,
          maxLength: count,
        }),
      );
    const [reward, none] = [fc.constantFrom('0', '0', '1', '0.3', '5'), fc.constant('0')];
    const state = fc.record({
      commands:
        type === 'ctmc'
          ? commands([1, 1, 2, 2, 0], reward)
          : commands(type === 'ma' ? [1, 1, 2, 0] : [0], none),
      choices: commands({ ctmc: [0], dtmc: [1], mdp: [1, 2, 2], ma: [0, 0, 1, 2, 2] }[type], reward),
      earns: reward,
      a: fc.constantFrom(true, true, true, false),
      b: fc.constantFrom(false, false, true),
    });
    return fc.array(state, { minLength: size, maxLength: size }).map((states) => ({ type, states }));
  });
}

const totalOf = (branches) => Q.sum(branches.map(({ weight }) => Q.parse(weight)));

export function textOf({ type, states }) {
  const lines = [];
  const rewards = [];
  states.forEach(({ commands, choices, earns }, s) => {
    rewards.push(`s=${s} : ${earns};`);
    [...commands, ...choices].forEach(({ branches, pays }, index) => {
      const isRace = index < commands.length;
      const total = isRace ? Q.of(1) : totalOf(branches);
      const updates = branches.map(
        ({ to, weight }) => `${Q.text(Q.divide(Q.parse(weight), total))} : (s'=${to})`,
      );
      const action = isRace && type === 'ma' ? '<>' : `[c${s}_${index}]`;
      lines.push(`${action} s=${s} -> ${updates.join(' + ')};`);
      if (pays !== '0') rewards.push(`${action} true : ${pays};`);
    });
  });
  const label = (name) =>
    `label "${name}" = ${['false', ...states.flatMap((state, s) => (state[name] ? [`s=${s}`] : []))].join(' | ')};`;
  return [
    type,
    'module m',
    `s : [0..${states.length - 1}];`,
    ...lines,
    'endmodule',
    label('a'),
    label('b'),
    'rewards',
    ...rewards,
    'endrewards',
  ].join('\n');
}

/** The ways to go on from each state: where to, the mean time until then, and the mean reward for all of it. */
export function optionsOf({ type, states }) {
  const row = (branches) =>
    states.map((_, target) =>
      Q.divide(totalOf(branches.filter(({ to }) => to === target)), totalOf(branches)),
    );
  return states.map(({ commands, choices, earns }, s) => {
    if (choices.length > 0) {
      const time = Q.of(type === 'ma' ? 0 : 1);
      const waiting = Q.multiply(time, Q.parse(earns));
      return choices.map(({ branches, pays }) => ({
        next: row(branches),
        time,
        reward: Q.add(waiting, Q.parse(pays)),
      }));
    }
    const race = commands.length > 0 ? commands : [{ branches: [{ to: s, weight: '1' }], pays: '0' }];
    const all = race.flatMap(({ branches }) => branches);
    const time = Q.divide(Q.of(1), totalOf(all));
    const paid = Q.sum(race.map(({ branches, pays }) => Q.multiply(totalOf(branches), Q.parse(pays))));
    return [{ next: row(all), time, reward: Q.multiply(time, Q.add(Q.parse(earns), paid)) }];
  });
}

/** The chain of each strategy without memory or chance. */
export function chainsOf(model) {
  return optionsOf(model).reduce(
    (chains, options) => chains.flatMap((chain) => options.map((option) => [...chain, option])),
    [[]],
  );
}
