import './shell.css';
import { lazy } from 'react';
import { Split } from '../controls/Split.tsx';
import { Results } from '../panels/check/Results.tsx';
import { RunBar } from '../panels/check/RunBar.tsx';
import { Problems } from '../panels/editor/Problems.tsx';
import { LessonCard } from '../panels/lessons/LessonCard.tsx';
import { Welcome } from '../panels/lessons/Welcome.tsx';
import { useScreen } from '../stores/screen-store.ts';
import { useView } from '../stores/view-store.ts';
import { Constants } from '../widgets/Constants.tsx';
import { Banners } from './Banners.tsx';
import { Header } from './Header.tsx';
import { Loading } from './Loading.tsx';
import { Views } from './Views.tsx';

const Editors = lazy(() => import('../panels/editor/Editors.tsx'));
const Lab = lazy(() => import('../views/lab/Lab.tsx'));

export function App() {
  const page = useView((view) => view.page);
  return (
    <div className="app">
      <Header />
      <main>
        <Banners />
        <Workbench isShown={page === 'workbench'} />
        {page === 'lab' && (
          <div className="page">
            <Loading>
              <Lab />
            </Loading>
          </div>
        )}
      </main>
    </div>
  );
}

/** The editors stay mounted behind the lab and on every kind of screen, and so keep their undo history. */
function Workbench({ isShown }: { isShown: boolean }) {
  const { isPresenting, isStacked } = useScreen();
  return (
    <div className="workbench" hidden={!isShown}>
      <Split
        name="columns"
        label="Width of the editors and results"
        orientation="horizontal"
        share={36}
        least={['19rem', '20rem']}
        isFixed={isStacked}
      >
        <Split
          name="side"
          label="Height of the editors"
          orientation="vertical"
          share={57}
          least={['12rem', '8rem']}
          isFixed={isStacked || isPresenting}
        >
          <section className="sources" aria-label="Model and properties">
            <Loading>
              <Editors />
            </Loading>
            <Problems />
          </section>
          <div className="checking">
            {isPresenting && <LessonCard />}
            <RunBar />
            <Constants />
            <Results />
          </div>
        </Split>
        <>
          <Welcome />
          {!isPresenting && <LessonCard />}
          {isShown && <Views />}
        </>
      </Split>
    </div>
  );
}
