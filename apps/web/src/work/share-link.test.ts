import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FROZEN_LINK, FROZEN_SHEET, FROZEN_SHEET_LINK, FROZEN_WORK } from './format-1.fixture.ts';
import { MAX_UNPACKED_BYTES, packLink, packSheet, unpackLink, unpackSheet } from './share-link.ts';
import { UnreadableWork, type Work } from './work.ts';

const packWork = (work: Work) => packLink({ work });
const unpackWork = (fragment: string) => unpackLink(fragment).work;
const linkOf = (contents: string): string => `#share=${gzipSync(contents).toString('base64url')}`;

describe('a share link', () => {
  test('of format 1 still opens', () => {
    expect(unpackLink(FROZEN_LINK)).toEqual({ work: FROZEN_WORK });
  });

  test('to a sheet opens from format 1, and from what is written today', () => {
    expect(unpackSheet(FROZEN_SHEET_LINK)).toEqual(FROZEN_SHEET);
    expect(unpackSheet(packSheet(FROZEN_SHEET)!)).toEqual(FROZEN_SHEET);
    expect(() => unpackSheet(FROZEN_SHEET_LINK.slice(0, -9))).toThrow('damaged');
  });

  test('keeps the place', () => {
    const link = { work: FROZEN_WORK, place: 'view=stepper&property=2' };
    expect(unpackLink(packLink(link)!)).toEqual(link);
  });

  test('keeps any text', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 3000, size: 'max' }), (text) => {
        const work = { ...FROZEN_WORK, model: { name: 'm', text } };
        expect(packWork(work)).toMatch(/^#share=[\w-]+$/);
        expect(unpackWork(packWork(work)!)).toEqual(work);
      }),
      { numRuns: 30 },
    );
  });

  test('is refused wherever it is cut off', () => {
    for (let length = '#share='.length; length < FROZEN_LINK.length; length++) {
      expect(() => unpackWork(FROZEN_LINK.slice(0, length))).toThrow(/damaged or incomplete/);
    }
  });

  test('never opens as another work when a character changes', () => {
    for (let at = '#share='.length; at < FROZEN_LINK.length; at++) {
      const changed =
        FROZEN_LINK.slice(0, at) + (FROZEN_LINK[at] === 'A' ? 'B' : 'A') + FROZEN_LINK.slice(at + 1);
      let outcome: unknown;
      try {
        outcome = unpackWork(changed);
      } catch (error) {
        outcome = error;
      }
      if (!(outcome instanceof UnreadableWork)) expect(outcome).toEqual(FROZEN_WORK);
    }
  });

  test('of a newer format says so', () => {
    expect(() => unpackWork(linkOf('{"version":2,"anything":[]}'))).toThrow(/newer Pincer \(format 2/);
  });

  test.each([
    { settings: { ...FROZEN_WORK.settings, method: 'alert(1)' } },
    { settings: { ...FROZEN_WORK.settings, maxStates: 1e12 } },
    { constants: { p: {} } },
    { properties: FROZEN_WORK.model },
  ])('is refused with the faulty part %j', (part) => {
    const link = linkOf(JSON.stringify({ version: 1, work: { ...FROZEN_WORK, ...part } }));
    expect(() => unpackWork(link)).toThrow(UnreadableWork);
  });

  test('is neither made nor unpacked beyond the limit', () => {
    expect(() => unpackWork(linkOf(' '.repeat(20 * MAX_UNPACKED_BYTES)))).toThrow(/limit of 4 MB/);
    const sized = (length: number) => ({ ...FROZEN_WORK, model: { name: 'm', text: 'x'.repeat(length) } });
    expect(packWork(sized(MAX_UNPACKED_BYTES))).toBeUndefined();
    expect(unpackWork(packWork(sized(MAX_UNPACKED_BYTES - 1000))!).model.text).toHaveLength(
      MAX_UNPACKED_BYTES - 1000,
    );
  });
});
