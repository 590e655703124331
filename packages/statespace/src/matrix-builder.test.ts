import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MatrixBuilder } from './matrix-builder.ts';
import { NumberTable } from './number-table.ts';
import { StateStore } from './state-store.ts';

const ends = (lists) => Int32Array.from(lists, (_, index) => lists.slice(0, index + 1).flat().length);

it('merges the branches of a choice that are alike, and no others', () => {
  // The store below numbers state n as n, so that 4096 and 0 share a residue.
  const branch = fc.record({
    target: fc.constantFrom(0, 1, 2, 3, 4096, 4097),
    weight: fc.integer({ min: 1, max: 9 }),
    paid: fc.nat(1),
  });
  const choice = fc.oneof(
    fc.array(branch, { minLength: 1, maxLength: 3 }),
    fc.array(branch, { minLength: 30, maxLength: 40 }),
  );
  const batches = fc.array(fc.array(choice, { minLength: 1 }), { maxLength: 4 });
  fc.assert(
    fc.property(fc.nat(2), batches, (rewards, all) => {
      const table = new NumberTable();
      const store = new StateStore(1);
      store.addAll(
        Int32Array.from({ length: 4098 }, (_, state) => state),
        4098,
        new Int32Array(4098),
      );
      const matrix = new MatrixBuilder(table, rewards);
      const earnings = ({ paid }) => [0, paid].slice(2 - rewards);
      for (const choices of all) {
        const branches = choices.flat();
        const batch = {
          states: 1,
          choices: choices.length,
          branches: branches.length,
          choiceEnd: Int32Array.of(choices.length),
          branchEnd: ends(choices),
          origin: new Int32Array(choices.length),
          target: Int32Array.from(branches, ({ target }) => target),
          probability: Int32Array.from(branches, ({ weight }) => table.ofInteger(weight)),
          earned: Int32Array.from(branches.flatMap(earnings)),
        };
        matrix.append(batch, store);
      }

      const expected = all.flat().map((branches) => {
        const merged = [];
        for (const item of branches) {
          const twin = merged.findLast(({ target }) => target === item.target);
          if (twin && `${twin.earned}` === `${earnings(item)}`) twin.weight += item.weight;
          else merged.push({ target: item.target, weight: item.weight, earned: earnings(item) });
        }
        return merged;
      });
      const { choiceStart, branchStart, target, probability, earned } = matrix.finish();
      expect([...choiceStart]).toEqual([0, ...ends(all)]);
      expect([...branchStart]).toEqual([0, ...ends(expected)]);
      const found = Array.from(target, (state, at) => ({
        target: state,
        weight: table.integers[probability[at]],
        earned: earned.map((amounts) => amounts[at]),
      }));
      expect(found).toEqual(expected.flat());
    }),
  );
});
