import { DEFAULT_SETTINGS, type Work } from '../../work/work.ts';
import { run } from '../check/run.fixture.ts';
import type { Subject } from '../check/subject.ts';
import { spellingOf } from '../states/spelling.ts';
import { DEFAULT_OVERLAYS } from './overlays.ts';
import type { GraphRequest, Sketch } from './sketch.ts';
import { sketchOf } from './sketching.ts';

export function workOf(model: string, properties = ''): Work {
  return {
    title: 'A test',
    model: { name: 'm.prism', text: model },
    properties: { name: 'm.props', text: properties },
    constants: {},
    ranges: {},
    settings: { ...DEFAULT_SETTINGS, strategy: true },
  };
}

export function sketchFor(subject: Subject, request: Partial<GraphRequest> = {}, work?: Work): Sketch {
  const whole: GraphRequest = { wanted: 'whole', unfolded: [0], overlays: DEFAULT_OVERLAYS };
  return sketchOf(subject, { ...whole, ...request }, spellingOf(work));
}

/** Of the first property. */
export async function sketched(work: Work, request?: Partial<GraphRequest>): Promise<Sketch> {
  return sketchFor((await run(work)).subject(0), request, work);
}
