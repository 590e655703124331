import { certificateLines } from '@pincer/checker';
import { parseProject } from '@pincer/language';
import { toDecimal } from '@pincer/numeric';
import { Rejection, verify } from '@pincer/verifier';
import { expect } from 'vitest';
import { answer } from '../checker/check.fixture.ts';

/** What some lines prove of a property, or their `rejection`. */
export function verified(model, property, lines, constants = {}): any {
  const project = parseProject({
    model: { name: 'model', text: model },
    properties: [{ name: 'properties', text: property }],
  });
  const instance = project.instantiate(constants, project.properties);
  try {
    const proof = verify(instance.model, instance.property(project.properties[0]).formula, lines);
    return { ...proof, lower: `${proof.value.lower}`, upper: `${proof.value.upper}` };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { rejection: `${error.line}: ${error.state ? `${error.state} ` : ''}${error.message}` };
  }
}

/** Writes a certificate, which must verify, and prove just what the result says it does. */
export async function certified(model, property, options: any = {}) {
  const { result, certificate } = await answer(model, property, { ...options, certificate: true });
  const lines = [...certificateLines(certificate, result)];
  const proof = verified(model, property, lines, options.constants);
  expect(proof.rejection).toBeUndefined();
  const [lower, upper] = [toDecimal(proof.value.lower, 'down'), toDecimal(proof.value.upper, 'up')];
  expect(result.certificate).toEqual({ lower, upper, verdict: proof.verdict });
  return { ...proof, lines, result };
}

/** The lines of a certificate from rows of `[state, lower, rank, upper, rank]`. */
export function linesOf(variables, rows) {
  return [{ format: 'pincer-certificate', version: 1, variables }, ...rows].map((row) => JSON.stringify(row));
}
