import { sameQuestion, type Work } from '../../work/work.ts';
import type { Subject } from './subject.ts';

/** What the latest run has left in its worker for the views to ask about. */
export class Session {
  /** What the run was asked. */
  work?: Work;
  private readonly subjects = new Map<number, Subject>();
  /** The bare model, where it is small: what is drawn for a faulty property or for none. */
  private bare?: Subject;

  begin(work: Work, bare?: Subject): void {
    this.work = work;
    this.bare = bare;
    this.subjects.clear();
  }

  set(property: number, subject: Subject): void {
    this.subjects.set(property, subject);
  }

  forget(property: number): void {
    this.subjects.delete(property);
  }

  isAbout(work: Work): boolean {
    return this.work !== undefined && sameQuestion(this.work, work);
  }

  about<T>(property: number, ask: (subject: Subject) => T): T | undefined {
    const subject = this.subjects.get(property) ?? this.bare;
    return subject && ask(subject);
  }
}
