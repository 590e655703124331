import type { Work } from './work.ts';

// What format 1 wrote. These never change: every later release must still open them.

export const FROZEN_WORK: Work = {
  title: 'Münze',
  model: {
    name: 'coin.prism',
    text: "dtmc\nconst double p;\nmodule coin\n  s : [0..2];\n  [] s=0 -> p : (s'=1) + 1-p : (s'=2);\n  [] s>0 -> true;\nendmodule\n",
  },
  properties: { name: 'coin.props', text: '"heads": P=? [ F s=1 ];\n' },
  constants: { p: '0.3' },
  ranges: { p: '0.1:0.1:0.9' },
  settings: {
    method: 'sr-sii',
    isa: 'default',
    precision: 'double',
    epsilon: 1e-8,
    absolute: true,
    timeout: 60,
    maxStates: 1000,
    strict: true,
    strategy: false,
  },
};

export const FROZEN_LINK =
  '#share=H4sIAAAAAAAAA2WRwU7DMBBEf2U1F6hwq6RICFy13LghIXFsOLjJUiwSO_JuoID6Z9z4MeRUBSQOPuzOePQ8_sALJ_ExwJYGrzE9w35AvbYMi9uvz_DOMOhiw21WguuyUEcfZn3y0sFAeaewaLSrq1DHIEpNHDYtU7-oQheboWXKN6pAJGRpXcxm84dFHtcPJMuCpivqydKpnCzLCZ1ROT2O88mPbzX6NA28qAKH5pBcBewN-hR7TupZ_lPGXn4pKzyxa6SCpbvlNa3phmRZUqbJOSO-CzrG9LAoZud5n1zY8p9laQ_nKovCqj5sR7ljfYoNLCRNxXsYeHG5HX50Q6vIqFz7Q-U49AQD7sW34y_w9NLAbSS2gzJsfq6B-o7joLAXhUHndvfqNOOURVEYiCZf69Ermpzy9g320bXC-_3-GyvMtxTlAQAA';

export const FROZEN_RECORD = {
  key: 'pincer.work.1x2y3z',
  json: String.raw`{"version":1,"revision":"9k8j7h","savedAt":1797000000000,"work":{"title":"Münze","model":{"name":"coin.prism","text":"dtmc\nconst double p;\nmodule coin\n  s : [0..2];\n  [] s=0 -> p : (s'=1) + 1-p : (s'=2);\n  [] s>0 -> true;\nendmodule\n"},"properties":{"name":"coin.props","text":"\"heads\": P=? [ F s=1 ];\n"},"constants":{"p":"0.3"},"ranges":{"p":"0.1:0.1:0.9"},"settings":{"method":"sr-sii","isa":"default","precision":"double","epsilon":1e-8,"absolute":true,"timeout":60,"maxStates":1000,"strict":true,"strategy":false}}}`,
};

export const FROZEN_SHEET = { title: 'Week γ', name: 'week.md', text: '---\npincer: 1\n---\n# Week γ\n' };

export const FROZEN_SHEET_LINK =
  '#handout=H4sIAAAAAAACA6tWKkstKs7Mz1OyUjDUUVAqzkhNLQGyq5VKMktyUoEspfDU1GyFmFID4yRjJaCKvMRcsHA5UFgvNwUkVJJaAdKjpKurG5NXkJmXnFoENC0mD8xXVkAyICZPqbYWAEn0PvJ0AAAA';
