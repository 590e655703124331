import './catalogue.css';
import { Entry } from '../../controls/Entry.tsx';
import { COURSE } from '../../course/course.ts';
import { EXAMPLES } from '../../examples/examples.ts';
import { startSheet } from '../../stores/opening.ts';
import { openWork } from '../../stores/work-store.ts';

export function Catalogue({ close }: { close: () => void }) {
  return (
    <div className="catalogue">
      <section aria-label="Lessons">
        <h3>Lessons</h3>
        <ol>
          {COURSE.map(({ path, title, summary }) => (
            <Entry
              key={path}
              title={title}
              summary={summary}
              open={() => void startSheet({ path }).then(close)}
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
