import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { expectValue } from '../checker/check.fixture.ts';
import { folderWith, ROOT, run } from './cli.fixture.ts';

const MINUTES = 60_000;
const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'coin.prism':
    "dtmc module m s:[0..2]; [] s=0 -> 0.1:(s'=1) + 0.2:(s'=2) + 0.7:true; [] s>0 -> true; endmodule",
  'use.js': `import { readFileSync } from 'node:fs';
    import { check } from 'pincer';
    console.log(JSON.stringify((await check({ model: readFileSync('coin.prism', 'utf8'), properties: 'P=? [ F s=1 ]' }))[0]));`,
};

// What the npm that runs the tests says about this project must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_(local_)?prefix|package_|lifecycle_)/i.test(name),
  ),
);

async function npm(cwd, args, extra = {}) {
  const result = await run(process.execPath, [process.env.npm_execpath, ...args], {
    cwd,
    env: { ...env, ...extra },
  });
  expect(result.code, result.stderr).toBe(0);
  return result;
}

const install = (cwd, source, extra?) =>
  npm(cwd, ['install', '--prefer-offline', '--foreground-scripts', '--no-audit', source], extra);

/** Checks a model on the command line and through the API, and fetches the page. Gives what the check said. */
async function expectWorking(cwd, engine) {
  const checked = await npm(cwd, [
    'exec',
    '--no',
    '--',
    'pincer',
    'check',
    'coin.prism',
    '--formula',
    'P=? [ F s=1 ]',
    '--json',
  ]);
  for (const { results } of [checked, await run(process.execPath, ['use.js'], { cwd })]) {
    expectValue(results[0], '1/3');
    expect(results[0].engine).toBe(engine);
  }
  const server = spawn(
    process.execPath,
    ['node_modules/pincer/apps/cli/bin/pincer.js', '--no-open', '--port', '0'],
    { cwd },
  );
  try {
    let said = '';
    while (!/http:\/\/localhost:\d+\//.test(said)) said += (await once(server.stdout, 'data'))[0];
    const url = /http:\/\/localhost:\d+\//.exec(said)[0];
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
  } finally {
    server.kill();
  }
  return checked.stderr;
}

describe.skipIf(!process.env.npm_execpath)('installed outside the checkout', () => {
  const [packed, fromTarball, withoutCompiler, fromGit] = [{}, FILES, FILES, FILES].map(folderWith);
  let tarball;
  beforeAll(async () => {
    const { stdout } = await npm(ROOT, ['pack', '--json', '--pack-destination', packed]);
    tarball = join(packed, JSON.parse(stdout)[0].filename);
  }, 5 * MINUTES);

  it('from the tarball, it runs natively', { timeout: 10 * MINUTES }, async () => {
    await install(fromTarball, tarball);
    await expectWorking(fromTarball, 'native');
  });

  it('without a compiler, it runs on WebAssembly and says so', { timeout: 10 * MINUTES }, async () => {
    const absent = join(withoutCompiler, 'no-compiler');
    const { stderr } = await install(withoutCompiler, tarball, { CC: absent, CXX: absent });
    expect(stderr).toContain('will run on WebAssembly');
    expect(await expectWorking(withoutCompiler, 'wasm')).toContain('running on WebAssembly');
  });

  it.skipIf(!existsSync(join(ROOT, '.git')))(
    'from a git URL, it runs natively',
    { timeout: 10 * MINUTES },
    async () => {
      await install(fromGit, `git+${pathToFileURL(ROOT).href}`);
      await expectWorking(fromGit, 'native');
    },
  );
});
