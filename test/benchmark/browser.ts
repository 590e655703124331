// The page: with the companion against the command line, and panning a large graph.
import { fileURLToPath } from 'node:url';
import { checkAnswer, named } from './instances.ts';
import { runPincer, timeProcess } from './processes.ts';
import { alternate } from './statistics.ts';

const MEASURE = fileURLToPath(new URL('../../browser/measure.js', import.meta.url));
const PANNING = fileURLToPath(new URL('../../browser/measure-panning.js', import.meta.url));

export async function measureBrowser(instances, { repeats }) {
  const instance = named(instances, 'csma.3-4 all_before_max');
  console.error(`browser: ${instance.name}`);
  const page = async () => {
    const { code, output, errors } = await timeProcess(
      [process.execPath, MEASURE, ...instance.files, '--prop', instance.property],
      600,
      [],
    );
    if (code !== 0) throw new Error(errors);
    const measured = JSON.parse(output);
    const [, lower, upper] = /\[(\S+), (\S+)\].*native core/.exec(measured.shown) ?? [];
    if (!lower) throw new Error(`the page shows no interval from the companion: ${measured.shown}`);
    checkAnswer(instance, { lower, upper });
    return measured;
  };
  return alternate({ page, command: () => runPincer(instance) }, repeats);
}

export async function measurePanning(_, { repeats }) {
  console.error('panning: 5,000 states');
  const page = async () => {
    const { code, output, errors } = await timeProcess([process.execPath, PANNING], 600, []);
    if (code !== 0) throw new Error(errors);
    return JSON.parse(output);
  };
  return (await alternate({ page }, repeats)).page;
}
