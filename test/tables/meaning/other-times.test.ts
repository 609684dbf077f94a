import { describe, expect, test } from "vitest";
import { readLines } from "../../support/layouts.js";
import { expectFixed, expectValues, readText } from "../../support/reading.js";

const STATES = { job: ["E", "U"] };
const moves = (text, options = {}) => readText(text, "dimension", options, STATES);
const JOBS = "from,to,rate\nE,U,0.3";

describe("a time or a percentage that belongs to something else leaves the rates alone", () => {
  test.each([
    "# Employed = works at least 1 hour per week",
    "# Actif occupé : au moins une heure par semaine",
    "# Erwerbstätig: mindestens 1 Stunde pro Woche",
    "# Ocupado: al menos una hora por semana",
    "Rates for people earning under $2,000 per month",
    "# Yearly hazards (monthly rates x 12)",
    "# Job losses, 95% confidence intervals omitted",
    "# Rates averaged over three years",
  ])("%s", async (remark) => {
    const read = await moves(`${remark}\n${JOBS}`);
    expectValues(read, { "E U": 0.3 });
    expect(read.warnings).toBe("");
  });

  test("a doubtful word gets a warning, which `over: year` silences", async () => {
    const text = `# Job losses of daily smokers\n${JOBS}`;
    expectValues(await moves(text), { "E U": 0.3 });
    expect((await moves(text)).warnings).toContain("daily smokers");
    expect((await moves(text, { over: "year" })).warnings).toBe("");
  });

  test.each(["daily", "20 per day"])("the label %s of a column about smoking", async (label) => {
    const read = await moves(`smoking,from,to,rate\n${label},E,U,0.3\nnever,E,U,0.1`, { where: { smoking: label } });
    expect(read.errors).toEqual([]);
    expect(read.entries.map(([, rate]) => rate)).toEqual([0.3]);
  });
});

test.each([
  "from,to,events,exposure (months)\nE,U,20,2400",
  "from,to,events,exposure_months\nE,U,20,2400",
  "from,to,events,person-months\nE,U,20,2400",
  "from,to,events,Person-days\nE,U,20,73050",
  "from,to,events,exposure\nE,U,20,2400\nExposure is measured in months.",
])("exposure is turned into years: %j", async (text) => {
  expectValues(await moves(text), { "E U": 0.1 });
});

test.each([
  ["from,to,Duration (months),rate\nU,E,0,2\nU,E,6,1", { "0 U E": 2, "0.5 U E": 1 }],
  ["# Durations are in months\nfrom,to,duration,rate\nU,E,0-5,2\nU,E,6+,1", { "[0,0.5) U E": 2, "0.5+ U E": 1 }],
  ["# Unit of time: months\nfrom,to,duration,rate\nU,E,0,0.2\nU,E,6,0.1", { "0 U E": 2.4, "0.5 U E": 1.2 }],
  ["# Below one year, durations are in days\nfrom,to,duration,rate\nU,E,0,2\nU,E,6,1", { "0 U E": 2, "6 U E": 1 }],
])("durations come out in years: %j", async (text, values) => {
  expectValues(await moves(text), values);
});

test.each([
  ["Age,Female,(thousands)\n0-14,120,", 120e3],
  ["Age,Female,Male\n,'000,'000\n0-14,120,0", 120e3],
  ["Population (10 000 persons)\nAge,Female\n0-14,120", 120e4],
  ["Bevölkerung in Mill.\nAge,Female\n0-14,1.2", 1.2e6],
  ["Population, thsd. persons\nAge,Female\n0-14,120", 120e3],
  ["Figures in 000\nAge,Female\n0-14,120", 120e3],
  ["Population (x10^3)\nAge,Female\n0-14,120", 120e3],
])("%j counts %d women", async (text, count) => {
  const { values, errors } = await readText(text, "population");
  expect(errors).toEqual([]);
  expect(values["0-14 female"]).toBeCloseTo(count);
});

test.each([
  ["Emigration rates p. 1000", 0.0012],
  ["Emigration rates (o/oo)", 0.0012],
  ["Fortzugsrate in v. T.", 0.0012],
  ["Emigration rates, multiplied by 100", 0.012],
  ["Emigration rates in basis points", 0.00012],
])("under the title %j, 1.2 is %d", async (title, rate) => {
  expectValues(await readText(`${title}\nAge,Rate\n20-24,1.2`, "emigration"), { "20-24": rate });
});

test("each block keeps its own unit", async () => {
  const text = "2019 (per 1000)\nAge,Rate\n20-24,12\n2020 (%)\nAge,Rate\n20-24,1.5";
  expectValues(await readText(text, "emigration"), { "20-24 2019": 0.012, "20-24 2020": 0.015 });
  const people = "Females (thousands)\nAge,Count\n0-14,120\nMales (persons)\nAge,Count\n0-14,125000";
  expect((await readText(people, "population")).errors[0].cause).toContain("gives a unit that line 6 does not");
});

test.each([
  {
    text: "Deaths in 2018-2020 and mid-2019 population\nAge,Deaths,Population\n0+,1500,400000",
    kind: "death",
    cause: /other than one year/,
    choice: { over: 3 },
    values: { "0+": 0.00125 },
  },
  {
    text: "Age,Female (k),Male (k)\n0-14,120,125",
    kind: "population",
    cause: /not understood/,
    choice: { unit: 1000 },
    values: { "0-14 female": 120e3, "0-14 male": 125e3 },
  },
])("the Fix for $text gives the right value", expectFixed);

test.each([
  ["Five-year emigration rates\nAge,Rate\n20-24,0.1", {}],
  ["Percentage who emigrated in the last 5 years\nAge,Rate\n20-24,10", { per: 100 }],
])("%j must say what time it is over", async (text, options) => {
  expect((await readText(text, "emigration", options)).errors[0].fix).toContain("a number of years");
  expectValues(await readText(text, "emigration", { ...options, over: 5 }), { "20-24": 0.02 });
});

test.each(["Cumulative emigration rates", "Log emigration rates", "Emigration: relative risks"])(
  "the title %j outweighs a heading of Rate",
  async (title) => {
    expect((await readText(`${title}\nAge,Rate\n20-24,0.5`, "emigration")).errors[0].cause).toContain("no rate");
  },
);

test("counts that look like percentages get a warning", async () => {
  expect((await readText("Age,Female,Male\n0-14,8.5,9.5\n15+,42.5,39.5", "population")).warnings).toContain(
    "add up to 100",
  );
});

test("`columns` on a publisher's layout is not passed over in silence", async () => {
  const file = [
    "Utopia, Death rates (period 1x1)\tLast modified: 1 May 2020",
    "",
    "Year Age Female Male Total",
    "2000 0 0.1 0.1 0.1",
  ];
  const { warnings } = await readLines("a.txt", file, { columns: { Male: "ignore" } });
  expect(warnings).toContain("`columns` is not used");
});
