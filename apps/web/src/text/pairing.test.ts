import { expect, test } from 'vitest';
import { hindranceIn } from './pairing.ts';

const CHROME = { vendor: 'Google Inc.', isHttps: true, isSecure: true, presence: 'silent' };
const SAFARI = { ...CHROME, vendor: 'Apple Computer, Inc.' };
const PLAIN = { isHttps: false, isSecure: false };

test.each<[object, string | undefined, boolean?]>([
  [{ ...SAFARI, presence: undefined }, 'Safari', true],
  [{ ...SAFARI, ...PLAIN }, 'No companion has answered', false],
  [{ ...CHROME, presence: undefined }, undefined],
  [{ ...CHROME, ...PLAIN }, 'only to https pages', true],
  [{ ...CHROME, ...PLAIN, vendor: '' }, 'No companion has answered', false],
  [{ ...CHROME, permission: 'denied' }, 'settings of this site', true],
  [{ ...CHROME, permission: 'prompt' }, 'allow it', false],
  [{ ...CHROME, ...PLAIN, presence: 'refused' }, 'not told to let this page in', false],
  [{ ...SAFARI, presence: 'welcome' }, undefined],
])('%j cannot pair because: %s', (circumstances, cause, isFinal) => {
  expect(hindranceIn(circumstances as any)).toEqual(
    cause && { cause: expect.stringContaining(cause), isFinal },
  );
});
