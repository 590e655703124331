// Tables as people type them, and as they get damaged.
import { gzipSync } from 'node:zlib';
import { xz } from '@napi-rs/lzma';
import { pack, umbFiles, unpack } from '@pincer/exchange';
import { InputError } from '@pincer/language';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checked, weightsOf } from './exchange.fixture.ts';

const runs = { numRuns: Number(process.env.PINCER_FUZZ_RUNS ?? 300) };

const PRISM = `# Transitions (MDP)
3 4 5
0 0 1 1/3 go
0 0 2 2/3 go
0 1 0 1 wait
1 0 1 1
2 0 2 1
# States
(s,done)
0:(0,false)
1:(1,true)
2:(2,true)
# Labels
0="init" 1="deadlock" 2="won"
0: 0
1: 2
# Reward structure "cost"
# State rewards
3 1
0 0.5
# Reward structure "cost"
# Transition rewards
3 4 1
0 0 1 3
`;

const DRN = `// Three states
@type: MDP
@parameters

@placeholders
$0 : 1/3
@reward_models
cost
@nr_states
3
@nr_choices
4
@model
state 0 [0.5] init
//[s=0 & !done]
\taction go [1]
\t\t1 : $0
\t\t2 : 2/3
\taction wait [0]
\t\t0 : 1
state 1 [0] won "two words"
//[s=1 & done]
\taction 0 [0]
\t\t1 : 1
state 2 [0]
//[s=2 & done]
\taction __NOLABEL__ [0]
\t\t2 : 1
`;

const PROPERTIES = 'Pmax=? [ F "won" ]; R{"cost"}min=? [ F done ]';
const VALUES = ['1/3', '3/2'];
const file = (text, name = 'm') => ({ name, text });

describe.each([
  ['PRISM', PRISM],
  ['DRN', DRN],
])("%s's text", (_, text) => {
  it.each<[string, (text: string) => string]>([
    ['as it is', (text) => text],
    ['with a byte-order mark and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['with CR, and none at the end', (text) => text.trimEnd().replaceAll('\n', '\r')],
    ['with blank lines and trailing space', (text) => `\n${text.replaceAll('\n', ' \t\n\n')}`],
    ['with tabs', (text) => text.replace(/(?<=\d) /g, '\t')],
    ['with non-breaking spaces', (text) => text.replace(/(?<=\d) /g, '\u00a0')],
    ['with a comment after each line', (text) => text.replaceAll('\n', '\n// so far\n')],
  ])('is read %s', async (_, change) => {
    expect(await checked(file(change(text)), PROPERTIES)).toMatchObject({ values: VALUES, told: [] });
  });

  it('gives an answer or an error with its place, however it is damaged', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(
            fc.nat(),
            fc.nat(6),
            fc.constantFrom(
              '',
              '\n',
              ' ',
              '0',
              '7',
              '-',
              '.',
              '/',
              ':',
              '[',
              '"',
              '!',
              '#',
              'e999999',
              '99999999999',
              'state',
              '(',
              ',',
            ),
          ),
          { minLength: 1, maxLength: 3 },
        ),
        async (edits) => {
          const damaged = edits.reduce(
            (all, [at, cut, put]) => all.slice(0, at % all.length) + put + all.slice((at % all.length) + cut),
            text,
          );
          const { values, told } = await checked(file(damaged), PROPERTIES);
          if (values.length < 2) expect(told.join('\n')).toMatch(/^(m|properties):\d+:\d+: (?!warning)/m);
        },
      ),
      runs,
    ));
});

describe("PRISM's format", () => {
  it('takes rows in any order, and without further parts starts in x=0', async () => {
    const { values, told } = await checked(file('3 4\n1 1 1\n0 2 .75\n2 2 1\n0 1 2.5e-1'), 'P=? [ F x=1 ]');
    expect([values, told]).toEqual([
      ['1/4'],
      ['m:1:1: warning: no state is marked as initial, so state 0 is'],
    ]);
  });

  it('reads weights above 1 as rates, and says so', async () => {
    const { values, told } = await checked(file('2 2\n0 1 4\n1 1 1'), 'T=? [ F x=1 ]');
    expect([values, told[1]]).toEqual([['1/4'], expect.stringContaining('m:2:5: warning: this is above 1')]);
  });

  it("takes Storm's older form, with its parts", async () => {
    const parts = [file('#DECLARATION\ninit goal\n#END\n1 init\n0 goal', 'm.lab'), file('1 3', 'm.srew')];
    const { values } = await checked(
      { ...file('dtmc\n0 0 1\n1 0 0.5\n1 1 0.5', 'm.tra'), parts },
      'R=? [ F "goal" ]',
    );
    expect(values).toEqual(['6']);
  });
});

describe('the loop of a state with the label "deadlock"', () => {
  const parts = [file('0="init" 1="deadlock"\n0: 0\n1: 1', 'm.lab'), file('2 1\n1 1 5', 'm.trew')];

  it.each([
    ['DTMC', 1, 'R=? [ C<=3 ]; R=? [ S ]; P=? [ F "deadlock" ]', ['10', '5', '1']],
    ['CTMC', 3, 'R=? [ S ]; P=? [ F "deadlock" ]', ['15', '1']],
  ])('keeps the reward that a %s gives it', async (type, weight, properties, values) => {
    const model = file(`# Transitions (${type})\n2 2\n0 1 ${weight}\n1 1 ${weight}`, 'm.tra');
    expect(await checked({ ...model, parts }, properties)).toMatchObject({ values });
  });
});

it.each([
  [PRISM, '3 4 5', '3 4 6', 'm:2:1: this announces 6 transitions, but there are 5'],
  [PRISM, '3 4 5', '30000000 4 5', 'm:2:1: this exceeds the limit of 20,000,000 states'],
  [PRISM, '(MDP)', '(POMDP)', 'm:2:1: this is of the type pomdp'],
  [PRISM, '0 0 2 2/3', '0 0 3 2/3', 'm:4:5: a state must be below 3'],
  [
    PRISM,
    '2/3',
    '0,66',
    "m:4:7: expected a number such as 0.25 or 1/3, but found '0,66'; write a decimal point",
  ],
  [PRISM, '2/3', '-2/3', 'm:4:7: a probability or rate cannot be negative'],
  [
    PRISM,
    '2/3',
    '1/3',
    'm:3:1: the probabilities of this choice sum to 2/3, not 1, in state (s=0, done=false)',
  ],
  [PRISM, '0 1 0 1', '0 2 0 1', 'm:5:1: state 0 has a choice 2 but no choice 1'],
  [PRISM, '2:(2,true)', '2:(2,3)', 'm:12:6: done is a Boolean in an earlier state'],
  [PRISM, '2:(2,true)\n', '', 'm:9:1: this announces 3 states with values, but there are 2'],
  [PRISM, '1: 2', '1: 5', "m:16:4: no label '5' is declared"],
  [PRISM, '0: 0', '0: 0 1', 'm:3:1: this leaves a state with the label "deadlock"'],
  [PRISM, '0 0 1 3', '0 1 1 3', 'm:24:1: there is no such transition'],
  [PRISM, '0 0 1 3', '0 0 1 -3', 'm:3:1: negative rewards are not supported'],
  [DRN, '@parameters\n', '@parameters\np', 'm:4:1: parametric models are not supported'],
  [DRN, 'MDP', 'DTMC', 'm:19:2: a state of a chain has one action'],
  [DRN, 'state 2', 'state 1', 'm:25:7: expected state 2'],
  [DRN, '\t\t0 : 1\n', '', 'm:20:1: expected a branch of the action before this'],
  [DRN, '[0.5]', '[0.5, 1]', 'expected 1 in the brackets'],
  [DRN, '2 : 2/3', '2 : [0.5, 0.7]', 'interval models are not supported'],
  [DRN, /state 2[^]*/, '', 'm:10:1: this announces 3 states, but there are 2'],
])('a mistake is told by line and cause: %#', async (text, from, to, message) => {
  const { values, told } = await checked(file(text.replace(from, to)), PROPERTIES);
  expect([values.length < 2, told.join('\n')]).toEqual([true, expect.stringContaining(message)]);
});

describe('a UMB file', () => {
  const files = umbFiles(weightsOf(file(PRISM)));
  const model = (archive) => ({ name: 'm', text: '', archive });
  const index = JSON.parse(new TextDecoder().decode(files.get('index.json')));
  const withIndex = (changed, archive = files) =>
    model(new Map([...archive, ['index.json', new TextEncoder().encode(JSON.stringify(changed))]]));
  const packers = Object.entries({ plain: (bytes) => bytes, gzip: gzipSync, xz: xz.compressSync });

  it.each(packers)('is read %s, and refused if it is cut short', async (_, compress) => {
    const bytes = compress(await pack(files));
    expect((await checked(model(await unpack('m', bytes)), PROPERTIES)).values).toEqual(VALUES);
    await expect(unpack('m', bytes.slice(0, bytes.length / 2))).rejects.toThrow(
      'm:1:1: this is no UMB file, or it is damaged',
    );
  });

  it.each(packers)('ends in an answer or an error with a byte of it changed, %s', async (_, compress) => {
    const bytes = compress(await pack(files));
    await fc.assert(
      fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
        const archive = await unpack('m', Uint8Array.from(bytes).with(at, byte)).catch((error) =>
          expect(error).toBeInstanceOf(InputError),
        );
        const { values, told } =
          archive instanceof Map ? await checked(model(archive), PROPERTIES) : { values: VALUES, told: [] };
        expect(values.length === 2 || told.length > 0).toBe(true);
      }),
      { numRuns: runs.numRuns / 5 },
    );
  });

  it('does so whatever a field of its index or a byte of its arrays holds', () => {
    const pathsOf = (value) =>
      typeof value === 'object'
        ? Object.keys(value).flatMap((key) => [[key], ...pathsOf(value[key]).map((rest) => [key, ...rest])])
        : [];
    const set = (value, [key, ...rest], to) =>
      Object.assign(structuredClone(value), {
        [key]: rest.length > 0 ? set(value[key], rest as any, to) : to,
      });
    const junk = fc.constantFrom<any>(
      undefined,
      null,
      0,
      1,
      2,
      128,
      -1,
      0.5,
      2 ** 31,
      1e300,
      '',
      'double',
      'int',
      'string',
      'stochastic',
      [],
      {},
      true,
    );
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...pathsOf(index)),
        junk,
        fc.constantFrom(...files.keys()),
        fc.nat(),
        fc.nat(255),
        async (path: any, value, name, at, byte) => {
          const changed = new Map([
            ...files,
            [name, files.get(name).with(at % files.get(name).length, byte)],
          ]);
          for (const damaged of [withIndex(set(index, path, value)), model(changed)]) {
            const { values, told } = await checked(damaged, PROPERTIES);
            expect(values.length === 2 || told.length > 0).toBe(true);
          }
        },
      ),
      runs,
    );
  });

  it('has its valuations unpacked bit by bit', async () => {
    const variables = [
      { name: 's', type: { type: 'int', size: 3 } },
      { padding: 4 },
      { name: 'big', type: { type: 'uint', size: 40 }, offset: -1 },
      { name: 'done', type: { type: 'bool' } },
    ];
    // s is 0, −1 and −4, big is 2^32 throughout, and done holds in the last two.
    const valuations = Uint8Array.of(
      ...[0x80, 0x87, 0x84].flatMap((first, state) => [first, 0, 0, 0, 0x80, state > 0 ? 0x80 : 0]),
    );
    const archive = new Map([...files, ['valuations/states/valuations.bin', valuations]]);
    const changed = withIndex({ ...index, valuations: { states: { classes: [{ variables }] } } }, archive);
    expect((await checked(changed, 'filter(sum, s); filter(min, big); filter(count, done)')).values).toEqual([
      '-5',
      `${2 ** 32}`,
      '2',
    ]);
  });

  it('may have the version 0, as umbi writes it', async () => {
    const [older, newer] = [0, 1].map((version) => withIndex({ ...index, 'format-version': version }));
    const { values } = await checked(newer, PROPERTIES);
    expect(values).not.toEqual([]);
    expect((await checked(older, PROPERTIES)).values).toEqual(values);
  });

  it.each([
    [{ 'format-version': 2 }, 'format-version is 2, and none after 1 can be read'],
    [{ 'transition-system': { ...index['transition-system'], '#players': 2 } }, 'no other is supported'],
    [
      { 'transition-system': { ...index['transition-system'], '#branches': 6 } },
      'branch-to-target.bin has 40 bytes, where index.json calls for 48',
    ],
  ])('with %j is refused', async (fields, cause) => {
    expect((await checked(withIndex({ ...index, ...fields }), PROPERTIES)).told[0]).toContain(cause);
  });
});
