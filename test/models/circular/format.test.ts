import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { format } from "../../../src/models/circular/format.js";
import { model } from "../../../src/models/circular/run.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { folderWith, refusal } from "../../support/loading.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

const load = (...set) => loadScenario("mexico-circular", { set });

test("check gives the paper's 2,700 workers at home and 199 firms, and the year of the closed border", async () => {
  const lines = (await format.describe((await load()).inputs)).join("\n");
  expect(lines).toMatch(/2,700 begin at home and 160 abroad.*199 firms at home and 58 abroad.*closed in 2007\./s);
});

test("ten times the workers get ten times the land and firms", async () => {
  const { inputs } = await loadScenario("mexico-circular", { size: 28600 });
  expect(inputs).toMatchObject({ regions: 10, width: 70, height: 100 });
  expect(inputs.countries.map(({ firms }) => firms)).toEqual([1985, 580]);
});

test("a user's series replace ours, and an earlier end leaves the border as it was", async () => {
  const path = folderWith({ "wage.csv": "year,value\n1975,1000\n2007,4200\n" });
  const set = [`home.wage=${path("wage.csv")}`, "host.wage=9000", "border.enforcement={ 1975: 10, 2007: 42 }"];
  const { inputs } = await load(...set, "prices={ index: 2, costs: indexed }", "end=1990");
  expect(inputs.years[8]).toMatchObject({ year: 1983, meanWage: [3600, 18000], crossing: 0.75, returnCost: 3431.3 });
});

test("a series that stops short of the run gets a warning", async () => {
  expect((await load("end=2020")).warnings[0].cause).toMatch(/covers 1975 to 2007 and the run 1975 to 2019/);
});

test("a bad wage is refused with its file and line", async () => {
  const path = folderWith({ "wage.csv": "year,value\n1975,1000\n2007,-5\n" });
  const { problems } = await refusal(load(`home.wage=${path("wage.csv")}`));
  expect(problems).toMatchObject([{ file: expect.stringContaining("wage.csv"), line: 3, fix: expect.any(String) }]);
});

test.each([
  ["end=1975", /from 1975 to 1975/],
  ["return.baseline=38", /baseline/],
  ["return.ties=age", /ties/],
  ["departure.cost=-1", /cost/],
  ["home.wage=null", /wage/],
  ["border.enforcement=3", /cannot be scaled/],
  ["border.scaling=none", /chance of being stopped/],
  ["host.firms=7001", /do not fit/],
  ["departure.homePreference=[{ weight: 0, penalty: 0 }]", /weight of 0/],
])("%s is refused with its place", async (set, cause) => {
  const { problems, message } = await refusal(load(set));
  expect(message).toMatch(cause);
  expect(problems[0].file).toBeDefined();
});

test("a run in which nobody migrates leaves the cities' figures empty", async () => {
  const { inputs } = await load("workers={ size: 50, atHome: 1 }", "departure.withoutContacts=stay");
  const { published, tables, events } = await model.run(inputs, { seed: 1, details: true });
  expect([events, tables.cities.rows.length]).toEqual([0, 0]);
  expect(published.find(({ quantity }) => quantity === "city_mean").simulated).toBeNull();
});

test("the shipped series are as close to the published figures as the manual says", NEEDS_SHARED_DATA, () => {
  const read = (path) => parse(readFileSync(path), { columns: true, cast: true });
  const source = (name) => read(sharedData(`mexico-us/${name}.csv`));
  const us = source("us_prices_wages");
  const price = (year) => us[year - 1975].cpi_u / us[2002 - 1975].cpi_u;
  const agents = [
    ...source("border_patrol_early_points").filter(({ measure }) => measure === "agents_southwest"),
    ...source("border_patrol_agents_by_sector").filter((row) => row.fiscal_year <= 2007),
  ];
  const real = (rows, column) => rows.map((row) => [row.year, row[column] / price(row.year)]);
  for (const [name, points, worst] of [
    ["host-wage", real(us, "derived_annual_earnings_usd"), 0.045],
    ["home-wage", real(source("mexico_income_prices"), "derived_gni_pc_ppp_spliced"), 0.135],
    ["prices", us.map(({ year }) => [year, price(year)]), 0.065],
    ["enforcement", agents.map((row) => [row.fiscal_year, row.value ?? row.southwest_border]), 0.215],
  ]) {
    const ours = read(new URL(`../../../rates/mexico-${name}.csv`, import.meta.url));
    for (const [year, value] of points) expect(Math.abs(ours[year - 1975].value / value - 1), name).toBeLessThan(worst);
  }
});
