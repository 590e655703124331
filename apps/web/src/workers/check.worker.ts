import { automatonCalls } from '../compute/automaton/calls.ts';
import { checkCalls } from '../compute/check/calls.ts';
import { convergenceCalls } from '../compute/convergence/calls.ts';
import { experimentCalls } from '../compute/experiments/calls.ts';
import { gradingCalls } from '../compute/grading/calls.ts';
import { graphCalls } from '../compute/graph/calls.ts';
import { labCalls } from '../compute/lab/calls.ts';
import { proofCalls } from '../compute/proof/calls.ts';
import { simulatorCalls } from '../compute/simulator/calls.ts';
import { stateCalls } from '../compute/states/calls.ts';
import { stepperCalls } from '../compute/stepper/calls.ts';
import { tableCalls } from '../compute/table/calls.ts';
import { timelineCalls } from '../compute/timeline/calls.ts';
import { whyCalls } from '../compute/why/calls.ts';
import { serve } from './serve.ts';

const api = {
  ...automatonCalls,
  ...checkCalls,
  ...convergenceCalls,
  ...experimentCalls,
  ...gradingCalls,
  ...graphCalls,
  ...labCalls,
  ...proofCalls,
  ...simulatorCalls,
  ...stateCalls,
  ...stepperCalls,
  ...tableCalls,
  ...timelineCalls,
  ...whyCalls,
};

export type CheckApi = typeof api;

serve(api);
