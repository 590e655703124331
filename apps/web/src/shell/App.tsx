import './shell.css';
import { lazy } from 'react';
import { Split } from '../controls/Split.tsx';
import { Welcome } from '../panels/catalogue/Welcome.tsx';
import { Results } from '../panels/check/Results.tsx';
import { RunBar } from '../panels/check/RunBar.tsx';
import { Problems } from '../panels/editor/Problems.tsx';
import { useScreen } from '../stores/screen-store.ts';
import { useSheet } from '../stores/sheet-store.ts';
import { useView } from '../stores/view-store.ts';
import { Constants } from '../widgets/Constants.tsx';
import { Banners } from './Banners.tsx';
import { Header } from './Header.tsx';
import { Loading } from './Loading.tsx';
import { Views } from './Views.tsx';

const Editors = lazy(() => import('../panels/editor/Editors.tsx'));
const Lab = lazy(() => import('../views/lab/Lab.tsx'));
const SheetEditor = lazy(() => import('./SheetEditor.tsx'));
const SheetPane = lazy(() => import('../panels/sheet/SheetPane.tsx'));

export function App() {
  const page = useView((view) => view.page);
  const { open, opening } = useSheet();
  const { isStacked } = useScreen();
  return (
    <div className="app">
      <Header />
      <main>
        <Banners />
        <div className="workbench" hidden={page !== 'workbench'}>
          <Split
            name="desk"
            label="Width of the sheet"
            orientation="horizontal"
            share={29}
            least={['18rem', '36rem']}
            isFixed={isStacked}
          >
            {open && (
              <Loading key={opening}>
                <SheetPane open={open} />
              </Loading>
            )}
            <Workbench isShown={page === 'workbench'} />
          </Split>
        </div>
        {page === 'editor' && open && (
          <Loading>
            <SheetEditor open={open} />
          </Loading>
        )}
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

/** The editors stay mounted behind the other pages and on every kind of screen, and so keep their undo history. */
function Workbench({ isShown }: { isShown: boolean }) {
  const { isPresenting, isStacked } = useScreen();
  return (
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
          <RunBar />
          <Constants />
          <Results />
        </div>
      </Split>
      <>
        <Welcome />
        {isShown && <Views />}
      </>
    </Split>
  );
}
