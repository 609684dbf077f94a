// Small valid scenarios that between them use nearly every key, and the tables that they name.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { loadFormat } from "../../src/models/registry.js";
import { simulate } from "../../src/output/simulate.js";
import { loadScenario } from "../../src/scenario/load.js";

/** A table from lines that are set apart by " / ". */
export const table = (text: string): string => `${text.replaceAll(" / ", "\n")}\n`;
const inPackage = (name: string): string => readFileSync(new URL(`../../${name}`, import.meta.url), "utf8");
const shipped = (name: string) => parse(inPackage(`scenarios/${name}.yaml`).replaceAll("../rates/", ""));

const LIFE_TABLES = {
  "death.csv": table(
    "sex,age,year,rate / female,0,2000,0.05 / female,1-59,2000,0.01 / female,60+,2000,0.1 / male,0,2000,0.06 / male,1-59,2000,0.02 / male,60+,2000,0.2",
  ),
  "qx.csv": table("Age,Female,Male / 0,0.05,0.06 / 1,0.01,0.01 / 5,0.02,0.03 / 60,0.3,0.4"),
  "birth.csv": table("age,2000-2001,2002-2004 / 15-24,150,140 / 25-34,250,200 / 35-49,50,40"),
  "marital.csv": table(
    "from,to,age,duration,rate / NM,M,18+,,0.3 / M,D,,0-4,0.05 / M,D,,5+,0.02 / D,M,,,0.2 / W,M,,,0.1",
  ),
  "counts.csv": table(
    "sex,age,marital,count / female,0-19,NM,40 / female,20-59,M,50 / female,60+,W,10 / male,0-19,NM,40 / male,20-59,M,50 / male,60+,M,10",
  ),
  "people.csv": table(
    "id,sex,born,marital,parity,duration / 1,F,1975-07-01,M,2,3 / 2,M,1970.5,M,,3 / 3,F,13/02/1990,NM,0, / 4,M,1999,NM,,",
  ),
  "arrivals.csv": table("year,sex,age,count / 2000,female,20-24,2 / 2000,male,20-24,3 / 2002,female,20-24,1"),
  "listed.csv": table("sex,born,entered / F,1980-01-01,2001-03-01 / M,1985.5,2002"),
  "net.csv": table("year,sex,age,count / 2000-2004,female,20-39,-2 / 2000-2004,male,20-39,3"),
  "totals.csv": table("year,count / 2000,6 / 2001,8"),
};

const span = { format: 1, seed: 1, start: 2000, end: 2004, maxPeople: 2000 };
const marital = ["NM", "M", "D", "W"];
const { states, atAge, budget, migration, rates, adjust } = shipped("senegal");

const independent = {
  ...{ ...span, name: "Lives", description: "Independent", maxAge: 100, adultAge: 18, graduateMortality: true },
  sexRatio: { 2000: 1.05, 2003: 1.1 },
  states: { marital, region: ["north", "south"] },
  atBirth: { region: { inherit: "mother", otherwise: { shares: { north: 0.5, south: 0.5 } } } },
  atAge: [{ dimension: "region", age: 18, from: "north", to: "south", probability: 0.5, where: { sex: "male" } }],
  population: { table: { file: "counts.csv", unit: 1, encoding: "utf-8", delimiter: "comma" }, size: 20 },
  rates: {
    death: { file: "qx.csv", columns: { Age: "age" }, decimal: "point" },
    birth: { file: "birth.csv", per: 1000, across: "year" },
    marital: "marital.csv",
    emigration: [
      { age: "20-39", sex: "male", year: 2000, rate: 0.02 },
      { sex: "female", rate: 0.01 },
    ],
  },
  immigration: "arrivals.csv",
  adjust: [{ rate: "death", multiply: 1.5, where: { marital: "W", age: "60+" }, since: 2001, until: "2003-07-01" }],
};

const schedules = {
  ...span,
  states: { marital: ["NM", "M"] },
  population: { cohort: { size: 10, female: 0.5 } },
  rates: {
    death: { schedule: "mortality", lifeExpectancy: { female: 70, male: 65 }, pattern: "general" },
    birth: { schedule: "fertility", tfr: { 2000: 3, 2002: 2 }, meanAge: 28, spread: 6 },
    marital: { schedule: "first-marriage", meanAge: 24, spread: 5, everMarrying: 0.9, from: "NM", to: "M" },
    emigration: { schedule: "migration", gmr: 0.5, peakAge: 23 },
  },
  immigration: { schedule: "migration", total: 3 },
};

const aligned = {
  ...span,
  states: { marital },
  population: { table: "counts.csv", size: 20 },
  rates: { death: { file: "death.csv", where: { year: 2000 } }, birth: [{ age: "15-49", rate: 0.1 }] },
  netMigration: { file: "net.csv", ageAt: "move" },
  align: {
    births: { rate: "birth", totals: "totals.csv" },
    deaths: { rate: "death", sex: "male", totals: { 2001: 9 } },
  },
};

const listed = {
  ...span,
  states: { marital },
  population: { people: { file: "people.csv", dates: "dmy", sexCodes: { female: "F", male: "M" } } },
  rates: { death: "death.csv", marital: "marital.csv", birth: [{ age: "15-49", parity: "0+", rate: 0.3 }] },
  immigration: "listed.csv",
  marriageMarket: {},
  households: {},
};

const simulation = {
  ...{ ...span, states, atAge: { primary: atAge.primary }, budget },
  population: { table: "counts.csv", size: 30 },
  rates: {
    ...{ death: "death.csv", birth: [{ age: "15-49", rate: 0.2 }], marital: "marital.csv", return: rates.return },
    employment: [{ from: "NE", to: "E", age: "15-64", rate: 1 }],
  },
  adjust: { unmarried: adjust.unmarried, newlyArrived: adjust.newlyArrived },
  marriageMarket: {
    ...{ window: 0.5, candidates: 8, trigger: "due", scarceSexChooses: true, patience: 2, maxWives: 2, usualAgeGap: 3 },
    compatibility: { ageGap: 0.1, ageGapSquared: -0.02, previouslyMarried: -1, children: 0, same: { education: 1 } },
  },
  households: { leaveHomeAge: 20 },
  network: { occupancy: 0.7 },
  retirement: { age: 65 },
  migration: { ...migration, abroad: 0.2, baseline: 1, beliefs: "learned", successProbability: 0.5 },
};

const circular = shipped("mexico-circular");
Object.assign(circular, { start: 2000, end: 2004, warmUp: 2, bootstrap: 2 });
Object.assign(circular.workers, { size: 40, atHome: 0.7 });
circular.grid = { width: 12, height: 16, cityRadius: 2, forWorkers: 40 };
circular.host.firms = 4;
const series = (...values) =>
  table(`year,value / ${values.map((value, at) => `${1998 + 2 * at},${value}`).join(" / ")}`);

const choice = shipped("mexico-choice");
Object.assign(choice, { start: 2000, end: 2003, ages: { first: 17, last: 19 } });
Object.assign(choice.sample, { size: 3, fullShare: 0.5 });
choice.sample.full.meanAge = 18;
choice.sample.partial.meanAge = 18;
choice.whatIf = { originWages: 1, originWagesAway: 1, abroadWages: 1, enforcement: 1, equalisingEnforcement: 0.1 };
Object.assign(choice.parameters, { discount: 0.95, wage_weight: 0.056, mover_share: 0.7, legal_wage_sd: 4 });
const rowsOf = (name: string, keeps: RegExp): string =>
  inPackage(name)
    .split("\n")
    .filter((line, at) => at === 0 || keeps.test(line))
    .join("\n");
const KEPT_PLACES = /^(Aguascalientes|Baja California,|California)/;

export const SCENARIOS = {
  lifecourse: { files: LIFE_TABLES, keys: [independent, schedules, aligned, listed, simulation, simulation] },
  circular: {
    keys: [circular],
    files: {
      "mexico-home-wage.csv": series(3000, 3100, 3300, 3200),
      "mexico-host-wage.csv": series(15000, 16000, 17000, 17500),
      "mexico-prices.csv": series(0.9, 1, 1.1, 1.2),
      "mexico-enforcement.csv": series(1, 2, 4, 5),
    },
  },
  remittances: {
    keys: [{ ...shipped("ecuador-remittances"), size: 30, steps: 8, flowsFrom: 3 }],
    files: {},
  },
  "dynamic-choice": {
    keys: [choice],
    files: {
      "mexico-choice-parameters.csv": rowsOf("rates/mexico-choice-parameters.csv", /^(?!crossing_(?!san|el_c))/),
      "mexico-choice-places.csv": rowsOf("rates/mexico-choice-places.csv", KEPT_PLACES),
      "mexico-choice-homes.csv": rowsOf("scenarios/mexico-choice-homes.csv", KEPT_PLACES),
      "mexico-choice-crossings.csv": rowsOf("rates/mexico-choice-crossings.csv", /^(San Diego|El Centro)/),
      "mexico-choice-enforcement.csv": rowsOf("rates/mexico-choice-enforcement.csv", /^(San Diego|El Centro),\d+0,/),
      "mexico-choice-wages.csv": rowsOf("rates/mexico-choice-wages.csv", /^(1989|2004)/),
    },
  },
};

/** Those of the model's tables that the scenario names. */
export function tablesOf(model: string, keys: object): Record<string, string> {
  const text = JSON.stringify(keys);
  return Object.fromEntries(Object.entries<string>(SCENARIOS[model].files).filter(([name]) => text.includes(name)));
}

/** A valid scenario may ask for hours of work. What stops such runs is tested in test/faults. */
function isQuick({ inputs, settings }): boolean {
  const { grid, bootstrap = 0, warmUp = 0 } = settings;
  const cells = grid ? (grid.width * grid.height * inputs.size) / grid.forWorkers : 0;
  const years = inputs.end - inputs.start + warmUp;
  return inputs.size <= 200 && years <= 200 && bootstrap <= 200 && cells <= 20_000;
}

/** All that `check` and `run` would show of the case's scenario.yaml. */
export async function checkAndRun({ set }, path) {
  const scenario = await loadScenario(path("scenario.yaml"), { set });
  const { model, inputs, warnings, notes, weight } = scenario;
  const lines = await (await loadFormat(model)).describe(inputs);
  if (!isQuick(scenario)) return { warnings, notes, lines };
  const { run, tables, events, people } = await simulate(scenario, { threads: 1 });
  return { warnings, notes, lines, weight, said: run.warnings, tables, events, people };
}
