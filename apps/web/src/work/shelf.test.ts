import { describe, expect, test } from 'vitest';
import { FROZEN_RECORD, FROZEN_WORK } from './format-1.fixture.ts';
import { Shelf, WORKS } from './shelf.ts';

function shelfOf(items = new Map<string, string>()) {
  return new Shelf(
    {
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index],
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, value) => void items.set(key, value),
      removeItem: (key) => void items.delete(key),
    },
    WORKS,
  );
}

const titled = (title: string) => ({ ...FROZEN_WORK, title });
const titles = (shelf: Shelf) =>
  shelf
    .list()
    .saved.map(({ work }) => work.title)
    .sort();

describe('the shelf', () => {
  test('still opens a record of format 1', () => {
    const shelf = shelfOf(
      new Map([
        [FROZEN_RECORD.key, FROZEN_RECORD.json],
        ['pincer.theme', 'dark'],
      ]),
    );
    expect(shelf.list()).toMatchObject({ saved: [{ work: FROZEN_WORK }], unreadable: [] });
  });

  test('keeps one record for the edits of one tab', () => {
    const shelf = shelfOf();
    shelf.save(titled('third'), shelf.save(titled('second'), shelf.save(titled('first'))));
    expect(titles(shelf)).toEqual(['third']);
  });

  test('keeps both when two tabs edit one record', () => {
    const shelf = shelfOf();
    const shared = shelf.save(titled('start'));
    const [left, right] = [shelf.save(titled('left'), shared), shelf.save(titled('right'), shared)];
    shelf.save(titled('left again'), left);
    shelf.save(titled('right again'), right);
    expect(titles(shelf)).toEqual(['left again', 'right again']);
  });

  test.each([
    ['{"version":1,"revision":', /damaged/],
    ['{"version":2,"revision":"a"}', /newer Pincer/],
  ])('names the cause for %s, and never writes over it', (json, cause) => {
    const shelf = shelfOf(new Map([['pincer.work.x', json]]));
    shelf.save(FROZEN_WORK, { id: 'x', revision: 'a' });
    expect(shelf.list().unreadable).toEqual([{ id: 'x', json, cause: expect.stringMatching(cause) }]);
    expect(titles(shelf)).toEqual([FROZEN_WORK.title]);
  });
});
