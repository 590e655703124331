import type { Audit } from '@pincer/grader';
import type { Look, Sheet } from '@pincer/sheet';
import { withStep, type Arrangement } from '@pincer/sheet/write';
import { create } from 'zustand';
import { DEFAULT_OVERLAYS } from '../compute/graph/overlays.ts';
import { NEW_SHEET } from '../course/new-sheet.ts';
import { unusualSettings } from '../work/of-sheet.ts';
import { sameModel, textFor, type Work } from '../work/work.ts';
import { runWorker } from '../workers/workers.ts';
import { currentOutline } from './outline-store.ts';
import { usePosition } from './position-store.ts';
import { graded } from './progress-store.ts';
import { useRun } from './run-store.ts';
import { currentSheet, editSheet, openSheet, startAuthoring, useSheet } from './sheet-store.ts';
import { useView } from './view-store.ts';
import { useWork } from './work-store.ts';

export async function startNewSheet(): Promise<void> {
  // Progress and hand-ins go by the id, so no two sheets should have the same.
  const id = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
  if (await openSheet({ name: 'sheet.md', text: NEW_SHEET.replace('{id}', id) })) startAuthoring();
}

async function selectedState(work: Work): Promise<string | undefined> {
  const { property, state } = useView.getState();
  const { run } = useRun.getState();
  if (state === 0 || !run || !sameModel(run.work, work)) return undefined;
  return (await runWorker.call((api) => api.state(property, state)).catch(() => undefined))?.name;
}

async function presentArrangement(): Promise<Arrangement> {
  const { work } = useWork.getState();
  const { view, property, rivals, overlays } = useView.getState();
  const [outline, state] = await Promise.all([currentOutline(), selectedState(work)]);
  // A work also remembers the values of constants that have since gone.
  const ofOpen = (values: Work['constants']) =>
    Object.fromEntries((outline?.openConstants ?? []).map(({ name }) => [name, textFor(values, name)]));
  const { name, text } = outline?.properties.at(property) ?? {};
  const marks = (['goal', 'prob0', 'prob1'] as const).filter((mark) => overlays[mark]);
  const { endComponents } = overlays;
  return {
    title: work.title,
    model: work.model,
    properties: work.properties.text,
    constants: ofOpen(work.constants),
    ranges: ofOpen(work.ranges),
    settings: unusualSettings(work.settings),
    look: {
      view,
      property: name && name !== text ? name : property > 0 ? String(property + 1) : undefined,
      state,
      compare: rivals.filter(
        (rival): rival is Look['compare'][0] => rival === 'classic' || rival.method !== 'exact',
      ),
      marks: marks.length < 3 ? marks : undefined,
      endComponents: endComponents === DEFAULT_OVERLAYS.endComponents ? undefined : endComponents,
    },
  };
}

/** Appends the workbench as it stands to the open sheet. */
export async function addStep(): Promise<void> {
  const arrangement = await presentArrangement();
  const before = await currentSheet();
  if (!before) return;
  editSheet({ text: withStep(before.file.text, before.sheet, arrangement) });
  const steps = (await currentSheet())?.sheet.steps.length ?? 0;
  if (steps > before.sheet.steps.length) usePosition.setState({ step: steps - 1 }, true);
}

/** What became of the solutions of a sheet, in the order of its exercises, as far as they have been tried. */
export const useAudit = create<{ readonly sheet?: Sheet; readonly audits: readonly Audit[] }>(() => ({
  audits: [],
}));

export async function auditSheet(): Promise<void> {
  const sheet = (await currentSheet())?.sheet;
  let audits: readonly Audit[] = [];
  useAudit.setState({ sheet, audits });
  for (const exercise of sheet?.exercises ?? []) {
    const audit = await graded(3, (api) => api.audit(exercise));
    if (useAudit.getState().audits !== audits || useSheet.getState().open?.sheet !== sheet) return;
    useAudit.setState({ audits: (audits = [...audits, audit]) });
  }
}
