import { memo, type KeyboardEvent, type MouseEvent } from 'react';
import { descriptionOf, nameOf, type Choice } from '../../compute/graph/sketch.ts';
import type { Values } from '../../compute/graph/values.ts';
import { markInEditor } from '../../stores/view-store.ts';
import { grown, type Box } from '../../charts/geometry.ts';
import { stateTexts } from './drawing/paint-states.ts';
import type { Scene } from './drawing/scene.ts';
import { boundsText } from './drawing/wording.ts';
import { Painted } from '../../charts/Painted.tsx';

/** More states than this are too small for words, and only the selected one is an element of its own. */
const MOST_TARGETS = 450;
/** Tab goes through up to so many states. Among more, the arrow keys move. */
const MOST_TAB_STOPS = 30;
const DIGITS = 4;

interface Props {
  readonly scene: Scene;
  readonly values?: Values;
  readonly selected?: number;
  /** The nodes that are picked for an exercise. */
  readonly picked: ReadonlySet<number>;
  readonly onSelect: (node: number) => void;
  /** A node has got the focus from the keyboard. */
  readonly onReach: (node: number) => void;
}

function pressing(press: () => void) {
  return {
    role: 'button',
    onClick: (event: MouseEvent) => {
      event.stopPropagation();
      press();
    },
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      press();
    },
  };
}

function cornered({ x, y, width, height }: Box) {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** The words of the states, and what can be pressed: states, and choices by their dot or their name. */
export const Targets = memo(function Targets({ scene, values, selected, picked, onSelect, onReach }: Props) {
  const { sketch } = scene.figure;
  const isFew = sketch.states.length <= MOST_TAB_STOPS;
  const entry = selected ?? scene.states.at(0)?.node;
  const isAll = scene.detail !== undefined || scene.states.length <= MOST_TARGETS;
  const reaching = (node: number) => ({
    onFocus: ({ target }: { target: Element }) => target.matches(':focus-visible') && onReach(node),
  });
  const choices: { choice: Choice; box: Box; node: number }[] = [
    ...scene.dots.map((dot) => ({
      choice: sketch.dots[dot.node - sketch.states.length],
      box: grown(dot, 5),
      node: dot.node,
    })),
    ...scene.labels.flatMap(({ line: { link }, ...box }) =>
      link.choice ? [{ choice: link.choice, box, node: link.from }] : [],
    ),
  ];
  return (
    <>
      {scene.states
        .filter(({ node }) => isAll || node === entry)
        .map((mark) => {
          const node = sketch.states[mark.node];
          const description = descriptionOf(sketch, node, values && boundsText(values, mark.node, DIGITS));
          return (
            <g
              key={node.state}
              className="state"
              data-name={nameOf(sketch, node)}
              aria-label={picked.has(mark.node) ? `${description} · in your answer` : description}
              aria-pressed={mark.node === selected}
              tabIndex={isFew || mark.node === entry ? 0 : -1}
              {...pressing(() => onSelect(mark.node))}
              {...reaching(mark.node)}
            >
              <rect {...cornered(mark)} rx={mark.radius} />
              <Painted texts={stateTexts(scene, mark, values)} />
            </g>
          );
        })}
      {choices.map(({ choice: { name, commands, isInStrategy }, box, node }, index) => {
        const label = `Choice ${name}${isInStrategy ? ', taken by the strategy' : ''}`;
        return (
          <g
            key={index}
            className="choice"
            aria-label={label}
            tabIndex={isFew ? 0 : -1}
            {...pressing(() => markInEditor(commands))}
            {...reaching(node)}
          >
            <title>{label}</title>
            <rect {...cornered(box)} rx={box.height / 2} />
          </g>
        );
      })}
    </>
  );
});
