import { basename } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { fileKeys } from "../../src/tables/source-schema.js";
import { sum } from "../support/lives.js";
import { causes, folderWith, load, refusal } from "../support/loading.js";

const UN_TOTALS = "country_code,name,2000-2005,2005-2010\n466,Mali,50,-25\n4,Afghanistan,1,1";
const where = { country: "Mali" };
const count = (groups) => sum(groups.map((group) => group.count));
const unFile = (text = UN_TOTALS) => folderWith({ "migration.csv": text })("migration.csv");

test("total net migration comes and goes in its own periods, at the schedule's ages, with a warning", async () => {
  const { inputs, warnings } = await load({ netMigration: { file: unFile(), where } });
  expect(count(inputs.immigrants)).toBeCloseTo(50_000, 6);
  expect(count(inputs.netMigration.departures)).toBeCloseTo(25_000, 6);
  expect(count(inputs.immigrants.filter(({ sex }) => sex === 0))).toBeCloseTo(25_000, 6);
  expect(inputs.netMigration.departures.every(({ time }) => time.low >= 2005 && time.high <= 2010)).toBe(true);
  expect(causes(warnings)).toContain("ages are assumed");

  const typed = (await load({ end: 2005, netMigration: { schedule: "migration", total: 10_000 } })).inputs;
  const young = ({ immigrants }) => count(immigrants.filter(({ age }) => age.low < 25));
  expect(young(inputs)).toBeCloseTo(young(typed), 6);
});

test("the warning's advice gives the same migrants, from a file beside the scenario that is recorded as an input", async () => {
  const path = folderWith({
    "study/migration.csv": UN_TOTALS,
    "study/s.yaml": `start: 2000\nend: 2050\npopulation: { cohort: { size: 10 } }\nnetMigration: { schedule: migration, total: { file: migration.csv, where: { country: Mali } } }`,
  });
  const { inputs, warnings, files } = await loadScenario(path("study/s.yaml"));
  expect(count(inputs.immigrants)).toBeCloseTo(50_000, 6);
  expect(count(inputs.netMigration.departures)).toBeCloseTo(25_000, 6);
  expect(causes(warnings)).not.toContain("assumed");
  expect(files.map(({ file }) => basename(file))).toContain("migration.csv");
});

test("a schedule's table of totals is among the files that move with a scenario", () => {
  const schedules = ["a.csv", { file: "b.csv" }, { 2000: 5 }].map((total) => ({ schedule: "migration", total }));
  expect(fileKeys(schedules)).toEqual([
    [0, "total"],
    [1, "total", "file"],
  ]);
});

test("a lone five-year period lasts five years", async () => {
  const { inputs } = await load({ netMigration: unFile("country_code,name,2000-2005\n466,Mali,50") });
  expect(count(inputs.immigrants)).toBeCloseTo(50_000, 6);
});

test("totals in place take the schedule's sex and peak", async () => {
  const total = { rows: [{ year: "2000-2000", count: 100 }] };
  const { immigrants } = (await load({ immigration: { schedule: "migration", total, sex: "male", peakAge: 30.5 } }))
    .inputs;
  expect(count(immigrants.filter(({ sex }) => sex === 1))).toBeCloseTo(100, 9);
  expect(immigrants.reduce((most, group) => (group.count > most.count ? group : most)).age.low).toBe(30);
});

test("a negative total of immigrants, and a total with ages, are refused with advice that works", async () => {
  const schedule = (row) => ({ schedule: "migration", total: { rows: [{ year: "2000-2000", ...row }] } });
  expect((await refusal(load({ immigration: schedule({ count: -5 }) }))).message).toContain("use `netMigration`");
  expect(count((await load({ netMigration: schedule({ count: -5 }) })).inputs.netMigration.departures)).toBeCloseTo(
    5,
    9,
  );
  const aged = schedule({ sex: "male", age: "20-24", count: 5 });
  expect((await refusal(load({ netMigration: aged }))).message).toContain("in place of the whole schedule");
  expect(count((await load({ netMigration: aged.total })).inputs.immigrants)).toBeCloseTo(5, 9);
});
