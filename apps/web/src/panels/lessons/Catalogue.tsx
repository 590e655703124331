import './lessons.css';
import { Entry } from '../../controls/Entry.tsx';
import { EXAMPLES } from '../../examples/examples.ts';
import { LESSONS } from '../../lessons/lessons.ts';
import { startLesson } from '../../stores/lesson-store.ts';
import { openWork } from '../../stores/work-store.ts';

export function Catalogue({ close }: { close: () => void }) {
  return (
    <div className="catalogue">
      <section aria-label="Lessons">
        <h3>Lessons</h3>
        <ol>
          {LESSONS.map((lesson, index) => (
            <Entry
              key={lesson.title}
              title={`${index + 1}. ${lesson.title}`}
              summary={lesson.summary}
              open={() => startLesson(lesson) && close()}
            />
          ))}
        </ol>
      </section>
      <section aria-label="Examples">
        <h3>Examples</h3>
        <ul>
          {EXAMPLES.map(({ work, summary }) => (
            <Entry
              key={work.title}
              title={work.title}
              summary={summary}
              open={() => openWork(work) && close()}
            />
          ))}
        </ul>
      </section>
    </div>
  );
}
