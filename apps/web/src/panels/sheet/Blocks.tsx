import './sheet.css';
import type { Block, Sheet } from '@pincer/sheet';
import { goTo, usePosition } from '../../stores/position-store.ts';
import { ExerciseCard } from './ExerciseCard.tsx';
import { HandIn } from './HandIn.tsx';
import { Prose } from './Prose.tsx';

function StepButton({ title, index }: { title: string; index: number }) {
  const isCurrent = usePosition(({ step }) => step === index);
  return (
    <button className="step" aria-current={isCurrent && 'step'} onClick={() => goTo({ step: index })}>
      <span aria-hidden>▶</span> {title}
    </button>
  );
}

function Part({ block, sheet }: { block: Block; sheet: Sheet }) {
  switch (block.kind) {
    case 'prose':
      return <Prose html={block.html} />;
    case 'step':
      return <StepButton title={block.step.title} index={sheet.steps.indexOf(block.step)} />;
    case 'exercise':
      return <ExerciseCard exercise={block.exercise} number={sheet.exercises.indexOf(block.exercise) + 1} />;
    case 'fault':
      return <p className="broken small">{block.message}</p>;
    // A step or an exercise puts these into the editors.
    case 'model':
    case 'properties':
      return null;
  }
}

/** A sheet as a student reads it. */
export function Blocks({ sheet }: { sheet: Sheet }) {
  const shown = sheet.blocks.filter(({ kind }) => kind !== 'model' && kind !== 'properties');
  return (
    <article className="blocks">
      <h2>{sheet.title}</h2>
      {shown.map((block, index) => (
        <div key={index} data-line={block.line}>
          <Part block={block} sheet={sheet} />
        </div>
      ))}
      {sheet.exercises.length > 0 && <HandIn sheet={sheet} />}
    </article>
  );
}
