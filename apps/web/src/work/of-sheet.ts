import type { Answer, Exercise, Setup, Step, StepSettings } from '@pincer/sheet';
import { DEFAULT_SETTINGS, LONGEST_NAME, type Work, type WorkSettings } from './work.ts';

function workOf(title: string, { model: { name, text }, constants }: Setup, properties: string): Work {
  const own = `${name.replace(/\.[^.]*$/, '')}.props`;
  return {
    title: title.slice(0, LONGEST_NAME),
    model: { name, text },
    properties: { name: own === name ? `${name}.props` : own, text: properties },
    constants,
    ranges: {},
    settings: DEFAULT_SETTINGS,
  };
}

export function workOfStep(step: Step): Work {
  const { title, properties, ranges, settings } = step;
  return {
    ...workOf(title, step, properties?.text ?? ''),
    ranges,
    settings: { ...DEFAULT_SETTINGS, ...settings },
  };
}

export function setupOf({ task }: Exercise): Setup {
  return task.kind === 'property' ? task.setups[0] : task.setup;
}

/** The model of an exercise with the student's answer so far, and without any property that would give it away. */
export function workOfExercise(exercise: Exercise, answer?: Answer): Work {
  const { name, task } = exercise;
  const title = `Exercise ${name}`;
  const written = typeof answer === 'string' ? answer : undefined;
  const setup = setupOf(exercise);
  if (task.kind !== 'model') return workOf(title, setup, task.kind === 'property' ? (written ?? '') : '');
  const model = { ...setup.model, text: written ?? setup.model.text };
  const requirements = task.requirements.map(({ text }) => `${text.replace(/;$/, '')};\n`);
  return workOf(title, { ...setup, model }, requirements.join(''));
}

/** Those that a step has to name. */
export function unusualSettings(settings: WorkSettings): StepSettings {
  const names = Object.keys(settings) as (keyof WorkSettings)[];
  // A format alone would ask for another method than `auto`.
  const hasFormat =
    settings.isa !== DEFAULT_SETTINGS.isa || settings.precision !== DEFAULT_SETTINGS.precision;
  const unusual = names.filter(
    (name) => settings[name] !== DEFAULT_SETTINGS[name] || (name === 'method' && hasFormat),
  );
  return Object.fromEntries(unusual.map((name) => [name, settings[name]]));
}
