import { DialogButton } from '../controls/DialogButton.tsx';
import { EngineButton } from '../panels/engine/EngineButton.tsx';
import { Catalogue } from '../panels/catalogue/Catalogue.tsx';
import { Open } from '../panels/work/Open.tsx';
import { Share } from '../panels/work/Share.tsx';
import { Title } from '../panels/work/Title.tsx';
import { present, useScreen } from '../stores/screen-store.ts';
import { useSheet } from '../stores/sheet-store.ts';
import { toggleTheme, useTheme } from '../stores/theme.ts';
import { showPage, useView } from '../stores/view-store.ts';
import type { Page } from '../work/place.ts';

const PAGES: readonly (readonly [Page, string])[] = [
  ['workbench', 'Workbench'],
  ['editor', 'Sheet editor'],
  ['lab', 'Counterexample lab'],
];

export function Header() {
  const page = useView((view) => view.page);
  const isPresenting = useScreen((screen) => screen.isPresenting);
  const isAuthored = useSheet(({ open }) => open?.isAuthored);
  const theme = useTheme();
  const other = theme === 'dark' ? 'light' : 'dark';
  return (
    <header className="header">
      <h1>
        <img src="icon.svg" alt="" width="26" height="26" />
        <span className="optional">Pincer</span>
      </h1>
      <nav aria-label="Pages">
        {PAGES.filter(([name]) => name !== 'editor' || isAuthored).map(([name, label]) => (
          <button key={name} className="tab" aria-current={page === name} onClick={() => showPage(name)}>
            {label}
          </button>
        ))}
      </nav>
      {page === 'workbench' ? <Title /> : <span className="title" />}
      <div className="row menu">
        <DialogButton label="Lessons & examples" title="Lessons and examples" isWide>
          {(close) => <Catalogue close={close} />}
        </DialogButton>
        <DialogButton className="desk-only" label="Open" title="Open">
          {(close) => <Open close={close} />}
        </DialogButton>
        <DialogButton className="desk-only" label="Share" title="Share">
          {() => <Share />}
        </DialogButton>
        <EngineButton />
        <button
          aria-pressed={isPresenting}
          title="Larger text, without the editors"
          onClick={() => present(!isPresenting)}
        >
          Present
        </button>
        <button
          aria-label={`Switch to the ${other} theme`}
          title={`Switch to the ${other} theme`}
          onClick={toggleTheme}
        >
          ◐
        </button>
      </div>
    </header>
  );
}
