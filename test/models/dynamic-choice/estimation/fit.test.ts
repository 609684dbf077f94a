import { expect, onTestFinished, test, vi } from "vitest";
import { withGaps } from "../../../../bench/panel-gaps.mjs";
import { fitPanel } from "../../../../src/models/dynamic-choice/estimation/fit.js";
import { profilesOf } from "../../../../src/models/dynamic-choice/estimation/likelihood.js";
import { PanelLikelihood } from "../../../../src/models/dynamic-choice/estimation/panel-likelihood.js";
import { fitWarnings } from "../../../../src/models/dynamic-choice/estimation/results.js";
import { withParameters } from "../../../../src/models/dynamic-choice/inputs.js";
import { panelRows } from "../../../../src/models/dynamic-choice/simulation/panel.js";
import { simulateSample } from "../../../../src/models/dynamic-choice/simulation/respondents.js";
import { smallCorridor } from "../../../support/corridor.js";
import { life, panelFrom } from "./panels.js";

const corridor = smallCorridor({ lastAge: 23 });

/** One cohort, so that there are few profiles to solve. */
function simulatedPanel(size: number, fullShare: number) {
  const group = { male: 0.6, education: [1, 0], years: [0, 0, 0, 0, 0, 0, 1] };
  const sample = {
    size,
    start: 1990,
    end: 1997,
    fullShare,
    full: group,
    partial: group,
    familyAbroad: 0,
    homes: [1, 1, 0],
  };
  const { rows } = panelRows(corridor, simulateSample(corridor, sample, 1));
  return panelFrom(withGaps(rows, ["Coast", "Inland"], 1), corridor);
}

test("six planted parameters are recovered within three standard errors, from far away", async () => {
  const starts = {
    ...{ home_bias: 0, with_spouse_men: -1, entry_fixed_men: 4 },
    ...{ internal_fixed_men: 3, enforcement_cost: -0.05, unauthorised_wage_match: 5 },
  };
  const { converged, estimates } = await fitPanel(corridor, simulatedPanel(300, 0.2), starts);
  expect(converged).toBe(true);
  for (const { name, start, value, error } of estimates) {
    const planted = corridor.parameters[name];
    expect(Math.abs(value - planted) / error, name).toBeLessThan(3);
    expect(Math.abs(start - planted) / error, name).toBeGreaterThan(3);
  }
}, 60_000);

test("two constants of one cost, and a spouse term without couples, are named as not identified", async () => {
  const starts = { entry_shift: 1, entry_education_low: 0, with_spouse_men: 0.2, home_bias: 0.2 };
  const found = await fitPanel(corridor, simulatedPanel(80, 0), starts);
  expect(found.estimates.map(({ status }) => status)).toEqual([...new Array(3).fill("not identified"), "estimated"]);
  expect(fitWarnings(found)).toEqual([
    expect.stringMatching(/^entry_shift is not identified: a change in entry_education_low/),
    expect.stringMatching(/^entry_education_low is not identified: a change in entry_shift/),
    expect.stringMatching(/^with_spouse_men is not identified: .* does not respond/),
  ]);
});

test("a history that the starting values rule out is named with its line", async () => {
  const panel = panelFrom(life("he", "Centre", "Coast"), corridor);
  const fitting = fitPanel(
    withParameters(corridor, { mover_share: 0 }),
    panel,
    { home_bias: 1 },
    { file: "panel.csv" },
  );
  await expect(fitting).rejects.toThrow('panel.csv:2: the history of "he" has no chance');
});

test("threads change no digit of any household's likelihood", async () => {
  const profiles = profilesOf(simulatedPanel(20, 0.3));
  const [alone, shared] = [1, 2].map((threads) => new PanelLikelihood(corridor, profiles, { threads }));
  const wanted = await alone.at({ home_bias: 0.3 });
  // Threads start only once a fit has lasted a while.
  const clock = vi.spyOn(performance, "now").mockReturnValue(1e9);
  onTestFinished(() => shared.close().finally(() => clock.mockRestore()));
  expect(await shared.at({ home_bias: 0.3 })).toEqual(wanted);
  expect(shared).toHaveProperty("pool.threads.length", 2);
});
