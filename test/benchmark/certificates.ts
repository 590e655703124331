// What a certificate costs to write and to verify.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAnswer, named } from './instances.ts';
import { PINCER, runPincer, timeProcess, wordsOf } from './processes.ts';
import { alternate } from './statistics.ts';

/** Both optima of probabilities and rewards, chains, and a stiff one. */
const CERTIFIED = [
  'haddad-monmege N=300,p=0.7 target',
  'consensus.4 K=4 disagree',
  'consensus.4 K=4 steps_max',
  'crowds TotalRuns=5,CrowdSize=15 positive',
  'nand N=20,K=4 reliable',
  'zeroconf N=1000,K=4,reset=false correct_min',
  'wlan.4 COL=0 cost_min',
  'csma.4-2 all_before_max',
];

export async function measureCertificates(instances, { repeats }) {
  const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
  const option = ['--certificate', join(folder, 'certificate')];
  const rows = [];
  try {
    for (const instance of CERTIFIED.map((name) => named(instances, name))) {
      console.error(`certificates: ${instance.name}`);
      const contestants = {
        check: () => runPincer(instance),
        unreduced: () => runPincer(instance, '--no-reduce'),
        writing: () => runPincer(instance, ...option),
        async verifying() {
          const { code, output, errors, seconds, bytes } = await timeProcess([
            process.execPath,
            PINCER,
            'verify',
            ...wordsOf(instance),
            ...option,
          ]);
          if (code !== 0) throw new Error(`the certificate for ${instance.name} fails: ${errors}`);
          checkAnswer(instance, JSON.parse(output));
          return { seconds, bytes, branches: JSON.parse(output).branches };
        },
      };
      rows.push({
        name: instance.name,
        ...(await alternate(contestants, repeats)),
        bytes: statSync(option[1]).size,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return rows;
}
