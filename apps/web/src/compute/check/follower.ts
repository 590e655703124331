import type { Activity, Analysis, Outcome } from '@pincer/checker';
import { counted } from '../../text/format.ts';
import { replyOf } from './answer.ts';
import { whyUncertifiable } from './certifiable.ts';
import type { Report } from './run-event.ts';
import type { Session } from './session.ts';
import { Subject, type Context } from './subject.ts';

const LIVE_DIGITS = 10;

const PHASES = {
  preprocess: 'Analysing the graph',
  proposal: 'Iterating strategies',
  elimination: 'Eliminating states',
  exact: 'Solving exactly',
  strategy: 'Finding a strategy',
};

/** Follows the properties of a run in turn, for the session and for the page. */
export class Follower {
  private subject?: Subject;

  constructor(
    private readonly context: Context,
    private readonly session: Session,
    private readonly report: Report,
    /** The indices of those that are still to come. */
    private readonly queue: number[],
  ) {}

  private get property(): number {
    return this.queue[0];
  }

  trace(analysis: Analysis): Uint32Array {
    this.subject = new Subject(this.context, analysis.space, analysis);
    this.session.set(this.property, this.subject);
    void this.report({ kind: 'subject' });
    return this.subject.traced;
  }

  show(activity: Activity): void {
    this.subject?.follow(activity);
    let text: string;
    if (activity.phase === 'explore') text = `Exploring: ${counted(activity.states, 'state')}`;
    else if (activity.phase !== 'iteration') text = PHASES[activity.phase];
    else {
      const { samples, epoch } = activity.progress;
      const [unit, count] = epoch === undefined ? ['Sweep', samples.at(-1)?.sweep ?? 0] : ['Step', epoch];
      text = `${unit} ${count.toLocaleString('en')}`;
    }
    void this.report({
      kind: 'activity',
      property: this.property,
      text,
      bounds: this.subject?.boundsText(0, LIVE_DIGITS),
    });
  }

  async conclude(outcome: Outcome, noStrategy?: string): Promise<void> {
    if (outcome.kind === 'answer' && outcome.space) {
      const subject = this.subject ?? new Subject(this.context, outcome.space);
      subject.finish(outcome);
      this.session.set(this.property, subject);
    }
    const { property } = this;
    this.queue.shift();
    this.subject = undefined;
    const isCertifiable =
      outcome.kind === 'answer' && !whyUncertifiable(this.context.instance, outcome.entry);
    const reply = replyOf(outcome, this.context.way, { noStrategy, isCertifiable });
    await this.report({
      kind: 'reply',
      property,
      reply,
      warnings: outcome.kind === 'answer' ? outcome.warnings : [],
    });
  }
}
