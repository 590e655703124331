import { toDecimal } from '@pincer/numeric';
import { Rejection, verify } from '@pincer/verifier';
import { describeVerified, type Verified } from './describe.ts';
import { EXIT } from './exit.ts';
import { withLines } from './files.ts';
import { readTasks, refuseSeveral, type Picks } from './subject.ts';
import { complain, print, printJson } from './terminal.ts';

export interface VerifyOptions extends Picks {
  readonly certificate: string;
  readonly json?: boolean;
}

/** `pincer verify`. Gives the exit code. */
export async function runVerify(
  model: string,
  properties: string | undefined,
  options: VerifyOptions,
): Promise<number> {
  const start = performance.now();
  const tasks = await readTasks(model, properties, options);
  refuseSeveral(tasks, 'a certificate', '--certificate');
  const [{ project, constants, properties: entries }] = tasks;
  const instance = project.instantiate(constants, entries);
  const { name: property, formula } = instance.property(entries[0]);
  try {
    const { value, verdict, states, branches } = withLines(options.certificate, (lines) =>
      verify(instance.model, formula, lines),
    );
    const [lower, upper] = [toDecimal(value.lower, 'down'), toDecimal(value.upper, 'up')];
    const seconds = Math.round(performance.now() - start) / 1000;
    const verified: Verified = { property, constants, lower, upper, verdict, states, branches, seconds };
    if (options.json) printJson(verified);
    else print(describeVerified(verified));
    return EXIT.answered;
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const { line, state, message } = error;
    complain(
      `${options.certificate}:${line}:1: the certificate proves nothing: ${state ? `in state ${state}, ` : ''}${message}`,
    );
    return EXIT.rejected;
  }
}
