import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeOf, placeText } from './place.ts';

test('a place is written as one would count, and a first visit as nothing', () => {
  const text = 'page=lab&view=stepper&property=3&sheet=week/a%26b.md&step=2&n=0&gamma=1%2F3';
  expect(placeOf(text)).toEqual({
    page: 'lab',
    view: 'stepper',
    property: 2,
    sheet: 'week/a&b.md',
    step: 1,
    n: '0',
    gamma: '1/3',
  });
  expect(placeText(placeOf(text))).toBe(text);
  expect(placeText(placeOf(''))).toBe('');
});

test('any text is some place, which is then written the same for ever', () => {
  const names = fc.constantFrom(
    'page',
    'view',
    'property',
    'lesson',
    'sheet',
    'saved',
    'exercise',
    'step',
    'n',
    'gamma',
    '%',
  );
  const values = fc.oneof(fc.string(), fc.constantFrom('lab', '0', '-1', '2', '1e3', '1.5', '9'.repeat(30)));
  fc.assert(
    fc.property(fc.array(fc.tuple(names, values)), (fields) => {
      const place = placeOf(fields.map((field) => field.join('=')).join('&'));
      for (const index of [place.property ?? 0, place.lesson ?? 0, place.step ?? 0]) {
        expect(Number.isSafeInteger(index) && index >= 0).toBe(true);
      }
      expect(placeText(placeOf(placeText(place)))).toBe(placeText(place));
    }),
  );
});
