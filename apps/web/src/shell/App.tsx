import './shell.css';
import { lazy } from 'react';
import { Results } from '../panels/check/Results.tsx';
import { RunBar } from '../panels/check/RunBar.tsx';
import { Problems } from '../panels/editor/Problems.tsx';
import { LessonCard } from '../panels/lessons/LessonCard.tsx';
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
  const isWide = useView((view) => view.isWide);
  return (
    <div className="app">
      <Header />
      <main>
        <Banners />
        {/* It stays mounted behind the lab, so that the editors keep their undo history. */}
        <div className="workbench" hidden={page !== 'workbench'} data-wide={isWide}>
          <div className="column" hidden={isWide}>
            <LessonCard />
            <section className="panel sources" aria-label="Model and properties">
              <Loading>
                <Editors />
              </Loading>
              <Problems />
              <Constants />
              <RunBar />
            </section>
          </div>
          <div className="column">
            <Results />
            {page === 'workbench' && <Views />}
          </div>
        </div>
        {page === 'lab' && (
          <Loading>
            <Lab />
          </Loading>
        )}
      </main>
    </div>
  );
}
