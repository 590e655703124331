import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check } from '../../apps/cli/src/api.ts';
import { COUNTEREXAMPLE, expectValue } from '../checker/check.fixture.ts';
import { folderWith, pincerIn } from '../cli/cli.fixture.ts';
import { verified } from './certificates.fixture.ts';

const folder = folderWith({
  'm.prism': COUNTEREXAMPLE,
  'm.props': '"claim": P<=0.5 [ F "plus" ]; "value": P=? [ F "plus" ];',
});
const pincer = pincerIn(folder);
const about = (property, file, gamma = '0.1') => [
  'm.prism',
  'm.props',
  '--prop',
  property,
  '--const',
  `n=1,gamma=${gamma}`,
  '--certificate',
  file,
];

describe.concurrent('pincer verify', () => {
  it('prints what the certificate proves of the property and constants that it is given', async () => {
    const [written] = (await pincer('check', ...about('value', 'a'), '--json')).results;
    const { code, results } = await pincer('verify', ...about('value', 'a'), '--json');
    expect([code, results]).toMatchObject([0, [written.certificate]]);
    expectValue(results[0], '0.501');
    expect((await pincer('verify', ...about('claim', 'a'))).stdout).toMatch(
      /verdict +false\n +value +\[0\.50/,
    );

    const other = await pincer('verify', ...about('value', 'a', '0.2'), '--json');
    expect([other.code, other.stdout]).toEqual([3, '']);
    expect(other.stderr).toMatch(
      /^a:2:1: the certificate proves nothing: in state \(phase=0, k=0\), F\(x\) ≤ x fails/,
    );
  });

  it('reads a byte-order mark and CRLF, and rejects a file that is cut short', async () => {
    await pincer('check', ...about('claim', 'b', '1e-6'));
    const text = readFileSync(join(folder, 'b'), 'utf8');
    writeFileSync(join(folder, 'b'), `\uFEFF${text.replaceAll('\n', '\r\n')}`);
    expect((await pincer('verify', ...about('claim', 'b', '1e-6'), '--json')).results[0].verdict).toBe(
      'false',
    );
    writeFileSync(join(folder, 'b'), text.slice(0, -20));
    expect((await pincer('verify', ...about('claim', 'b', '1e-6'))).code).toBe(3);
  });

  it.each([
    [['verify', ...about('value', 'missing')], 'missing:1:1: cannot read this file'],
    [['verify', ...about('value', 'c', '0.1:0.1:0.2')], 'a certificate is for one property'],
    [['check', ...about('value', 'c'), '--prop', 'claim'], 'a certificate is for one property'],
    [['check', ...about('value', 'no/folder')], 'cannot write this file'],
  ])('%j is bad input', async (words, cause) => {
    const { code, stderr } = await pincer(...words);
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});

it('a program gets the lines of a certificate', async () => {
  const [properties, constants, proofs] = ['P=? [ F "plus" ]', { n: '1', gamma: '0.1' }, []];
  const onCertificate = (lines) => proofs.push(verified(COUNTEREXAMPLE, properties, lines, constants));
  await check({ model: COUNTEREXAMPLE, properties, constants, onCertificate });
  expectValue(proofs[0], '0.501');
});
