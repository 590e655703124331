import type { Bundle, StateList } from '@pincer/statespace';
import type { Certificate, Result, Side } from '../result.ts';
import { BITS, Phrases, type Column } from './phrases.ts';

const VERSION = 1;
const BLOCK = 1024;

type Remarks = Pick<Result, 'property' | 'constants'>;

/** The lines of a certificate's file, without their ends. */
export function* certificateLines(certificate: Certificate, remarks: Remarks): Generator<string> {
  const decoder = new TextDecoder();
  for (const piece of certificateBytes(certificate, remarks))
    yield* decoder.decode(piece).split('\n').slice(0, -1);
}

/**
 * The file in pieces of whole lines, each of which holds only until the next is asked for. Joining strings would take
 * longer than the check.
 */
export function* certificateBytes(
  certificate: Certificate,
  { property, constants }: Remarks,
): Generator<Uint8Array> {
  const { written } = certificate;
  const bundles = written.bundles(BITS);
  const names = bundles.flatMap(({ variables }) => variables.map((own) => written.model.variables[own].name));
  const head = { format: 'pincer-certificate', version: VERSION, property, constants, variables: names };
  yield new TextEncoder().encode(`${JSON.stringify(head)}\n`);

  const block: Block = { written: new Int32Array(0), standIns: new Int32Array(0) };
  const phrases = new Phrases(
    [
      ...variableColumns(written, bundles, block),
      ...sideColumns(certificate, 'lower', block, ',"'),
      ...sideColumns(certificate, 'upper', block, ']\n'),
    ],
    BLOCK,
  );
  for (let from = 0; from < written.states; from += BLOCK) {
    Object.assign(block, listed(certificate, from, Math.min(from + BLOCK, written.states)));
    yield phrases.block(block.written.length);
  }
}

/** The states whose lines are at hand. */
interface Block {
  written: Int32Array;
  standIns: Int32Array;
}

function listed({ standIn, isListed }: Certificate, from: number, to: number): Block {
  const [written, standIns] = [new Int32Array(to - from), new Int32Array(to - from)];
  let lines = 0;
  for (let state = from; state < to; state++) {
    written[lines] = state;
    standIns[lines] = standIn ? standIn[state] : state;
    if (isListed[standIns[lines]]) lines++;
  }
  return { written: written.subarray(0, lines), standIns: standIns.subarray(0, lines) };
}

/** From the start of a line to the quote that opens its lower value. */
function variableColumns({ model, numbers }: StateList, bundles: readonly Bundle[], block: Block): Column[] {
  if (bundles.length === 0) return [{ keys: (into) => void into.fill(0), spell: () => '[[],"' }];
  const textOf = (variable: number, stored: number): string => {
    const { type } = model.variables[variable];
    return type === 'real' ? `"${numbers[stored].toString()}"` : `${type === 'bool' ? stored === 1 : stored}`;
  };
  return bundles.map((bundle, index) => {
    const [before, after] = [index === 0 ? '[[' : '', index === bundles.length - 1 ? '],"' : ','];
    return {
      keys: (into) => bundle.keys(block.written, into),
      spell(key) {
        const texts = bundle.valuesOf(key).map((stored, place) => textOf(bundle.variables[place], stored));
        return `${before}${texts.join()}${after}`;
      },
    };
  });
}

/** A value without its first quote, and its rank. */
function sideColumns(certificate: Certificate, side: Side, block: Block, after: string): Column[] {
  return [
    {
      keys: (into) => certificate.keys(side, block.standIns, into),
      spell: (_, line) => certificate.text(side, block.standIns[line]),
    },
    {
      keys(into) {
        const { standIns } = block;
        for (let line = 0; line < standIns.length; line++)
          into[line] = certificate.rank(side, standIns[line]);
      },
      spell: (rank) => `",${rank === Infinity ? null : rank}${after}`,
    },
  ];
}
