import { DEFAULT_SETTINGS, type Work } from '../work/work.ts';

export const NEW_MODEL: Work = {
  title: 'Untitled',
  model: {
    name: 'model.prism',
    text: "dtmc\n\nmodule coin\n  s : [0..2] init 0;\n\n  [] s=0 -> 1/2 : (s'=1) + 1/2 : (s'=2);\n  [] s>0 -> true;\nendmodule\n",
  },
  properties: { name: 'model.props', text: 'P=? [ F s=1 ];\n' },
  constants: {},
  ranges: {},
  settings: DEFAULT_SETTINGS,
};
