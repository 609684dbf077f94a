import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { summary } from "../../src/cli/summary.js";
import { loadModel } from "../../src/models/registry.js";
import { simulate } from "../../src/output/simulate.js";
import { writeRun } from "../../src/output/write-run.js";
import { loadScenario } from "../../src/scenario/load.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";
import { cohortWith, LINKED, moves, rate, weddings } from "./scenarios.js";

const CORRIDOR = fileURLToPath(new URL("../../bench/fit-corridor.yaml", import.meta.url));

/** Runs with the report, and finds nothing that is not a number in any table, file or summary. */
async function soundRun(source: string | object, options = {}) {
  const scenario = await loadScenario(source, options);
  const model = await loadModel(scenario.model);
  const out = join(scratchFolder(), "run");
  const writing = { out, events: "csv", report: true, kinship: "sample", command: [], threads: 1 } as const;
  const run = await writeRun(scenario, (given) => model.run(scenario.inputs, given), writing);
  const texts = [...Object.values(contentsOf(out)), ...(await summary(run, "run"))];
  const shown = texts.join("\n").replace(/<script(?![^>]*json).*?<\/script>/gs, "");
  expect(shown.match(/.{0,40}(NaN|Infinity|undefined|∞).{0,40}/)?.[0]).toBeUndefined();
  expect(run.tables.indicators.rows.filter(({ value }) => !Number.isFinite(value))).toEqual([]);
  return (name: string) =>
    run.tables.indicators.rows
      .filter(({ indicator, sex }) => indicator === name && sex === "all")
      .map(({ value }) => value);
}

const ZERO = { death: rate(0), birth: rate(0), job: moves(0, 0), marital: weddings(0, 0) };
const always = (value: number) => (values: unknown[]) => values.length > 0 && values.every((one) => one === value);
const EXTREMES = [
  ["one person", cohortWith({}, { size: 1 }), "population", (people) => people[0] === 1],
  ["only men", cohortWith({}, { female: 0 }), "births", always(0)],
  ["all rates zero", cohortWith(ZERO), "population", always(60)],
  ["everyone dead at once", cohortWith({ death: rate(1e6) }), "population", (people) => always(0)(people.slice(1))],
  ["weddings at once", cohortWith({ marital: weddings(1e6, 1e6) }), "divorces", (divorces) => divorces[18] > 5],
] as const;

test.each(EXTREMES)("independent lives give sound results with %s", async (_, scenario, indicator, holds) => {
  expect((await soundRun(scenario))(indicator)).toSatisfy(holds);
});

test.each(EXTREMES)("linked lives give sound results with %s", async (_, scenario, indicator, holds) => {
  expect((await soundRun({ ...scenario, ...LINKED }))(indicator)).toSatisfy(holds);
});

test.each([
  ["senegal", 1, ["end=2000"]],
  ["mexico-circular", 1, []],
  ["mexico-circular", 40, ["workers.atHome=0", "departure.baseline=1", "return.baseline=1", "bootstrap=0"]],
  ["ecuador-remittances", 1, []],
  ["ecuador-remittances", 30, ["startingWealth=0", "consume=1", "weights.scale=1000"]],
  [CORRIDOR, 1, []],
  [CORRIDOR, 10, ["sample.full.male=0", "sample.partial.male=0", "whatIf.abroadWages=1000"]],
])("%s gives sound results with %d people and %j", async (name, size, set) => {
  await soundRun(name, { size, set });
});

test("a scenario without birth rates lists no births", async () => {
  const { indicators } = await simulate(await loadScenario("cohort", { size: 10 }));
  const names = new Set(indicators.map(({ indicator }) => indicator));
  expect([names.has("deaths"), names.has("births")]).toEqual([true, false]);
});
