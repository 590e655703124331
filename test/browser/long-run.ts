import { expect } from '@playwright/test';
import { DEFAULT_SETTINGS } from '../../apps/web/src/work/work.ts';
import { holds, workOf, type Workbench } from './workbench.ts';

/** Its bounds close in on ½ at a pace that the constant sets, for as long as a test needs them to. */
export function leakingModel(leak: string) {
  const model = `dtmc const double leak; module m s : [0..3];
    [] s=0 -> leak : (s'=2) + leak : (s'=3) + 1-2*leak : (s'=1);
    [] s=1 -> (s'=0); [] s>1 -> true; endmodule`;
  return workOf(model, '"half": P=? [ F s=2 ];', {
    constants: { leak },
    settings: { ...DEFAULT_SETTINGS, method: 'sr-sii' },
  });
}

/** Waits for some different bounds while the run goes on, and expects each to hold the value. */
export async function watchBounds(
  { page }: Workbench,
  exact: string,
  count = 3,
  shown = page.getByTestId('activity').locator('.mono'),
): Promise<string[]> {
  const seen = new Set<string>();
  await expect(async () => {
    seen.add((await shown.textContent())!);
    expect(seen.size).toBeGreaterThanOrEqual(count);
  }).toPass({ timeout: 60_000, intervals: [50] });
  expect([...seen].filter((bounds) => !holds(bounds, exact))).toEqual([]);
  return [...seen];
}
