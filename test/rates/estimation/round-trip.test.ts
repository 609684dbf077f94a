import { join } from "node:path";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { writeRun } from "../../../src/output/write-run.js";
import { estimateFrom, estimateLines } from "../../support/estimating.js";
import { causes, folderWith, load, refusal } from "../../support/loading.js";
import { scratchFolder } from "../../support/scratch.js";

const HEADER = "id,born,start,stop,from,to";
const low = (label) => Number.parseFloat(label);
const fileOf = ({ csv }) => folderWith({ "rates.csv": csv })("rates.csv");
const spans = ({ cases }, clock) => cases[0].cells.map((cell) => `${cell[clock].low}-${cell[clock].high}`);

async function runFolder(keys, events = "csv") {
  const scenario = await load(keys);
  const out = join(scratchFolder(), "run");
  await writeRun(scenario, (options) => runLifecourse(scenario.inputs, { ...options, threads: 1 }), {
    out,
    events,
    report: false,
    command: [],
  });
  return out;
}

/** Exact intervals err on the wide side, so the share may lie a little further above 95% than below. */
function expectCoverage(rows, truth) {
  const share = rows.filter((row) => row.low <= truth(row) && truth(row) <= row.high).length / rows.length;
  const error = Math.sqrt((0.95 * 0.05) / rows.length);
  expect(share).toBeGreaterThan(0.95 - 3 * error);
  expect(share).toBeLessThan(0.96 + 3 * error);
}

const MODEL = {
  end: 2040,
  population: { cohort: { size: 1500 } },
  states: { work: ["U", "E"] },
  rates: {
    death: [
      { work: "U", rate: 0.04 },
      { work: "E", rate: 0.02 },
    ],
    birth: [{ age: "20-29", rate: 0.1 }],
    work: [
      { from: "U", to: "E", duration: 0, rate: 0.5 },
      { from: "U", to: "E", duration: 1, rate: 0.2 },
      { from: "E", to: "U", rate: 0.3 },
    ],
  },
};
const workRate = ({ from, duration }) => (from === "E" ? 0.3 : low(duration) < 1 ? 0.5 : 0.2);

test("a run's estimates cover its rates, and a run of those estimates gives them back", async () => {
  const flags = {
    work: { event: "work", duration: "0,1+", by: ["sex"] },
    death: { event: "death", age: "2", by: ["work", "sex"] },
    birth: { event: "birth" },
  };
  const all = async (folder) => ({
    work: await estimateFrom(folder, flags.work),
    death: await estimateFrom(folder, flags.death),
    birth: await estimateFrom(folder, flags.birth),
  });
  const first = await all(await runFolder(MODEL));
  expectCoverage(first.work.rows, workRate);
  expectCoverage(first.death.rows, ({ work }) => (work === "U" ? 0.04 : 0.02));
  expectCoverage(first.birth.rows, ({ age }) => (low(age) >= 20 && low(age) < 30 ? 0.1 : 0));

  const rates = { work: fileOf(first.work), death: fileOf(first.death), birth: fileOf(first.birth) };
  const second = await all(await runFolder({ ...MODEL, seed: 2, rates }, "parquet"));
  const key = (row) => [row.from, row.sex, row.work, low(row.age), low(row.duration)].join();
  for (const name of Object.keys(flags)) {
    const given = new Map(first[name].rows.map((row) => [key(row), row.rate]));
    expectCoverage(second[name].rows, (row) => given.get(key(row)));
  }
}, 30_000);

test("intervals cover the true rate about 95% of the time under unequal weights and late entry", async () => {
  const random = seedrandom("weights");
  const lines = Array.from({ length: 40_000 }, (_, id) => {
    const [start, wait, watched] = [2000 + 10 * random(), -Math.log(random()) / 0.2, 8 * random()];
    return `${id},2000,${start},${start + Math.min(wait, watched)},A,${wait < watched ? "B" : ""},${Math.exp(3 * random())},${id % 500}`;
  });
  const { rows } = await estimateLines([`${HEADER},weight,sample`, ...lines], { age: "0+", by: ["sample"] });
  expectCoverage(rows, () => 0.2);
});

test("a run reads gaps, last ages, last durations and moves within a state as they were estimated", async () => {
  const lines = [HEADER, "1,1980,2000,2001.5,J,N", "2,1970,2000,2000.25,J,J", "3,1960,2000,2001,J,N"];
  const jobs = async (flags) =>
    (await load({ states: { job: ["J", "N"] }, rates: { job: fileOf(await estimateLines(lines, flags)) } })).inputs
      .rates.job;
  expect(spans(await jobs({}), "age")).toEqual(["20-21", "21-22", "30-31", "40-41"]);
  expect(spans(await jobs({ age: "2" }), "age")).toEqual(["20-22", "30-32", "40-42"]);
  expect(spans(await jobs({ age: "0+", duration: "1" }), "duration")).toEqual(["0-1", "1-2"]);
  expect(spans(await jobs({ age: "0+", duration: "0,0.5,1,3+" }), "duration")).toEqual(["0-0.5", "0.5-1", "1-3"]);
  expect(spans(await jobs({ age: "0+", duration: "0,0.5,1" }), "duration")).toEqual(["0-0.5", "0.5-1"]);
  expect(spans(await jobs({ age: "0+", duration: "0,1+" }), "duration")).toEqual(["0-1", "1-Infinity"]);
});

test("estimates serve as death rates, however thin, with a warning where nobody was observed", async () => {
  const death = fileOf(await estimateLines([HEADER, "1,1950,2000,2001.01,alive,dead"]));
  const { inputs, warnings } = await load({ rates: { death } });
  expect(inputs.rates.death.cases[0].cells.at(-1).rate).toBeCloseTo(100, 6);
  expect(causes(warnings)).toMatch(/no death rate from age 0 to 50: nobody was observed/);
});

test("death rates out of several states hold by state, and several destinations must be chosen from", async () => {
  const file = fileOf(
    await estimateLines(
      [HEADER, "1,2000,2000,2002,well,ill", "1,2000,2002,2004,ill,dead", "2,2000,2000,2008,well,dead"],
      { age: "0+" },
    ),
  );
  const states = { health: ["well", "ill"] };
  expect((await refusal(load({ states, rates: { death: file } }))).message).toMatch(/where: \{ to:/);
  const { inputs } = await load({ states, rates: { death: { file, where: { to: "dead" } } } });
  expect(inputs.rates.death.cases.map(({ levels, cells }) => [levels, cells[0].rate]).sort()).toEqual([
    [[0], 0.1],
    [[1], 0.5],
  ]);
});

test("a last age with no deaths makes nobody immortal", async () => {
  const death = fileOf(await estimateLines([HEADER, "1,2000,2000,2000.25,alive,dead", "2,2000,2000,2002,alive,"]));
  const { cells } = (await load({ rates: { death } })).inputs.rates.death.cases[0];
  expect(cells.map(({ age, rate }) => [age.high, rate])).toEqual([
    [1, 0.8],
    [2, 0],
    [Infinity, 0.8],
  ]);
});
