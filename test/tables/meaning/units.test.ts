import { describe, expect, test } from "vitest";
import { folderWith, load, refusal } from "../../support/loading.js";
import { expectFixed, expectValues, offeredOptions, readText } from "../../support/reading.js";
import { xlsx } from "../../support/xlsx.js";

const MOVES = { s: ["a", "b", "c"] };
const rateOf = (chance, years = 1) => -Math.log(1 - chance) / years;

describe("hints that agree are applied", () => {
  test.each([
    ["Job losses per 1,000 workers\nfrom,to,rate\na,b,15", 0.015],
    ["Eheschließungen je 10 000 Einwohner\nfrom,to,rate\na,b,15", 0.0015],
    ["Taux pour cent mille\nfrom,to,rate\na,b,15", 0.00015],
    ["Tasa por cada mil\nfrom,to,rate\na,b,15\nNota: por 1.000", 0.015],
    ["Yearly rates, in per cent\nfrom,to,rate\na,b,15", 0.15],
    ["from,to,rate\na,b,15\nFigures are in percent.", 0.15],
    ["from,to,rate (‰)\na,b,15", 0.015],
    ["from,to,rate_per_100k\na,b,15", 0.00015],
    ["from,to,rate\n,,per 1000\na,b,15", 0.015],
    ["from,to,value,unit\na,b,15,per thousand", 0.015],
    ["from,to,rate,comment\na,b,15,per 100 person-months", 1.8],
    ["from,to,rate\na,b,15 %", 0.15],
    ["from,to,rate\na,b,15 per 1000", 0.015],
    ["from,to,rate (%)\na,b,15%", 0.15],
    ["Weekly hazards\nfrom,to,rate\na,b,0.07", 3.6525],
    ["Taux mensuels\nfrom,to,rate\na,b,0.01", 0.12],
    ["from,to,Monthly rate\na,b,0.01", 0.12],
    ["from,to,monthly probability\na,b,0.01", rateOf(0.01, 1 / 12)],
    ["Five-year transition probabilities (%)\nfrom,to,value\na,b,30", rateOf(0.3, 5)],
    ["Jährliche Übergangswahrscheinlichkeiten\nfrom,to,value\na,b,0.3", rateOf(0.3)],
  ])("%j", async (text, rate) => {
    const read = await readText(text, "dimension", {}, MOVES);
    expectValues(read, { "a b": rate });
    expect(read.notes).toContain("the numbers are read as");
  });

  test.each([
    ["Einwohner in Tsd.\nsex;age;count\nF;0-4;1,5", 1500],
    ["sex,age,count\nF,0-4,1.5\nUnit: millions", 1.5e6],
    ["sex,age,VALUE,SCALAR_FACTOR\nF,0-4,1.5,thousands", 1500],
    ["age,Women ('000)\n0-4,1.5", 1500],
    ["Population (number and per cent)\nsex,age,count\nF,0-4,1500", 1500],
    ["sex,age,Number,Population (%)\nF,0-4,1500,100", 1500],
  ])("%j", async (text, count) => {
    expectValues(await readText(text, "population"), { "0-4 female": count });
  });

  test("each row may have a unit of its own", async () => {
    const text = "from,to,rate,notes\na,b,15,per 1000\nb,a,2,per 100";
    expectValues(await readText(text, "dimension", {}, MOVES), { "a b": 0.015, "b a": 0.02 });
  });

  test("arrivals a month become arrivals a year", async () => {
    expectValues(await readText("Arrivals per month\nsex,age,count\nF,20-24,10", "immigration"), {
      "20-24 female": 120,
    });
  });

  test.each([
    ["qx", (mx) => 1 - Math.exp(-5 * mx)],
    ["nMx - death rate between ages x and x+n", (mx) => mx],
    ["px", (mx) => Math.exp(-5 * mx)],
    ["Probabilidad de muerte (nqx) por mil", (mx) => 1000 * (1 - Math.exp(-5 * mx))],
  ])("the `where` value %j says what its rows are", async (label, print) => {
    const text = `Series,age,value\n${label},0-4,${print(0.03)}\n${label},5-9,${print(0.01)}\nother,0-4,7\nother,5-9,7`;
    const read = await readText(text, "death", { where: { Series: label } });
    expectValues(read, { "0-4": 0.03, "5-9": 0.01 });
  });
});

test.each([
  "# converted from probabilities",
  "Rates, not probabilities",
  "Transition rates from the Quarterly Labour Force Survey",
  "Five-year rates, by five-year age group",
  "Source: a 10% sample, with 95% intervals",
  "Updated monthly",
  "Scenario: mortality -10%, or 5-15% lower",
  "Annual rates per person-year",
  "A study of life expectancy in Dakar",
  "Rounded to the nearest thousand",
  "Taux par année, pour 2020",
])("the line %j changes nothing, above or below the table", async (line) => {
  for (const text of [`"${line}"\nfrom,to,rate\na,b,0.3`, `from,to,rate\na,b,0.3\n"${line}"`]) {
    expectValues(await readText(text, "dimension", {}, MOVES), { "a b": 0.3 });
  }
});

describe("a conflict or a doubt is refused, and its Fix gives the right value", () => {
  const moves = { kind: "dimension", states: MOVES };
  const people = { kind: "population" };
  test.each([
    {
      ...moves,
      text: "Per 1,000\nfrom,to,rate\na,b,15\nNote: per 100,000",
      cause: /per 1,000, and .* per 100,000/,
      choice: { per: 100000 },
      values: { "a b": 0.00015 },
    },
    {
      ...moves,
      text: "Per 100\nfrom,to,rate per 1000\na,b,15",
      cause: /heading .* title/,
      choice: { per: 1000 },
      values: { "a b": 0.015 },
    },
    {
      ...moves,
      text: "from,to,rate\na,b,0.3\nThe crude rate is per 1,000",
      cause: /not understood/,
      choice: { per: 1 },
      values: { "a b": 0.3 },
    },
    {
      ...moves,
      text: "from,to,rate\na,b,30\nPercentages may not add up",
      cause: /not understood/,
      choice: { per: 100 },
      values: { "a b": 0.3 },
    },
    {
      ...moves,
      text: "from,to,rate,notes\na,b,15,per 1000\nb,a,20,",
      cause: /line 3 does not/,
      choice: { per: 1000 },
      values: { "a b": 0.015, "b a": 0.02 },
    },
    {
      ...moves,
      text: "from,to,rate\na,b,1.5%\nb,a,2.0",
      cause: /line 3 does not/,
      choice: { per: 100 },
      values: { "a b": 0.015, "b a": 0.02 },
    },
    {
      ...moves,
      text: "Monthly figures\nfrom,to,rate\na,b,0.01",
      cause: /not understood/,
      choice: { over: "month" },
      values: { "a b": 0.12 },
    },
    {
      ...moves,
      text: "Annual rates\nfrom,to,rate\na,b,0.01\nNote: per month",
      cause: /a year, and .* a month/,
      choice: { over: "year" },
      values: { "a b": 0.01 },
    },
    {
      ...moves,
      text: "Monthly rates\nfrom,to,rate\na,b,10",
      options: { per: 1000 },
      cause: /person-years/,
      choice: { over: "month" },
      values: { "a b": 0.12 },
    },
    {
      ...moves,
      text: "Annual probabilities\nfrom,to,rate\na,b,0.9",
      cause: /rates, and .* probabilities/,
      choice: { values: "probabilities" },
      values: { "a b": rateOf(0.9) },
    },
    {
      ...moves,
      text: "from,to,probability\na,b,0.9",
      cause: /what time/,
      choice: { over: "year" },
      values: { "a b": rateOf(0.9) },
    },
    {
      ...moves,
      text: "from,to,probability\na,b,0.9",
      options: { columns: { probability: "rate" } },
      cause: /probabilities, and .* rates/,
      choice: { values: "probabilities" },
      values: { "a b": rateOf(0.9) },
    },
    {
      text: "age,probability\n0-4,0.1\n5-9,0.2",
      cause: /one year or for 5/,
      choice: { over: "ageGroup" },
      values: { "0-4": rateOf(0.1, 5), "5-9": rateOf(0.2, 5) },
    },
    {
      text: "age,qx\n0-4,0.1\n5+,0.2",
      cause: /no finite rate/,
      choice: { over: "year" },
      values: { "0-4": rateOf(0.1), "5+": rateOf(0.2) },
    },
    {
      text: "Probabilities of dying\nage,mx\n0,0.1\n1,0.2",
      cause: /rates, and .* probabilities/,
      choice: { values: "rates" },
      values: { 0: 0.1, 1: 0.2 },
    },
    {
      text: "age,qx,deaths\n0,0.1,70\n1,0.1,8",
      cause: /unknown column "deaths"/,
      choice: { columns: { deaths: "ignore" } },
      values: { 0: rateOf(0.1), 1: rateOf(0.1) },
    },
    {
      text: "In thousands\nage,deaths,population\n0,20,1\n1,30,2",
      cause: /events or the exposure/,
      choice: { unit: 1000 },
      values: { 0: 0.02, 1: 0.015 },
    },
    {
      ...people,
      text: "In thousands\nsex,age,count\nF,0-4,2\nNote: in millions",
      cause: /1,000, and .* 1,000,000/,
      choice: { unit: 1000 },
      values: { "0-4 female": 2000 },
    },
    {
      ...people,
      text: "Population (% of total)\nage,Women,Men\n0-49,40,42\n50+,10,8",
      cause: /shares or rates/,
      choice: { total: 5000000 },
      values: { "0-49 female": 2e6, "0-49 male": 2.1e6, "50+ female": 5e5, "50+ male": 4e5 },
    },
    {
      text: "Survival rates\nage,2020\n0,0.99\n1,0.9",
      cause: /of surviving/,
      choice: { values: "survival" },
      values: { "0 2020": rateOf(0.01), "1 2020": rateOf(0.1) },
    },
    {
      ...people,
      text: "People of Thousand Oaks\nsex,age,count\nF,0-4,2",
      cause: /not understood/,
      choice: { unit: 1 },
      values: { "0-4 female": 2 },
    },
    {
      ...people,
      text: "sex,age,count,Unit\nF,0-4,2,kpers",
      cause: /"kpers"/,
      choice: { unit: 1 },
      values: { "0-4 female": 2 },
    },
  ])("$text", expectFixed);
});

test.each([
  ["Deaths by age and sex\nage,Male,Female\n0,12,9\n1,3,2", "death", /suggest counts/],
  ["Life expectancy by age\nage,Male,Female\n0,79.1,83.2\n1,78.4,82.5", "death", /no rate/],
  ["Percentage distribution of fertility\nage,2020\n15-29,40\n30-49,60", "birth", /shares of a total/],
  ["Hazard ratios\nage,Male,Female\n0,0.99,0.89", "death", /no rate/],
  ["sex,age,count\nF,0-49,60%\nF,50+,40%", "population", /shares or rates/],
  ["Immigration rates per 1,000\nsex,age,value\nF,20-24,4.5", "immigration", /shares or rates/],
])("%j is not read as a %s table", async (text, kind, cause) => {
  expect((await readText(text, kind)).errors[0].cause).toMatch(cause);
});

test("percentages within each sex are not taken for percentages of everyone", async () => {
  const text = "In percent\nage,Women,Men\n0-49,80,90\n50+,20,10";
  expect((await readText(text, "population", { total: 1000 })).errors[0].cause).toContain("add up to 200");
  expectValues(await readText(text, "population", { total: 500, sex: "male" }), { "0-49 male": 450, "50+ male": 50 });
});

test.each([
  ["Per 1,000\nfrom,to,rate\na,b,0.3", { per: 1 }, 0.3],
  ["Per 1,000\nfrom,to,rate\na,b,300", { per: 1000 }, 0.3],
  ["Rates in %\nfrom,to,rate\na,b,30", { per: 100 }, 0.3],
  ["Monthly rates\nfrom,to,rate\na,b,0.025", { per: 1 / 12 }, 0.3],
])("a scenario that gave %j the option %j keeps its rate", async (text, options, rate) => {
  expectValues(await readText(text, "dimension", options, MOVES), { "a b": rate });
});

test("a footnote that gives infants another unit gets a warning", async () => {
  const read = await readText(
    '"Deaths per 100,000"\nage,rate\n0,4\n1,20\n"Note: infant rates are per 1,000 live births"',
  );
  expect(read.warnings).toContain("names another unit");
});

describe("rates in an unstated unit", () => {
  const gompertz = Array.from({ length: 21 }, (_, at) => [5 * at, 0.00005 * Math.exp(0.09 * (5 * at + 2.5))]);
  const table = (factor) => `age,rate\n${gompertz.map(([age, rate]) => `${age},${rate * factor}`).join("\n")}`;
  const loading = (text, options = {}) =>
    load({ rates: { death: { file: folderWith({ t: text })("t"), ...options } } });

  test("are offered only the unit that gives a possible life expectancy", async () => {
    const offered = offeredOptions((await refusal(loading(table(1e5)))).problems[0]);
    expect(offered).toEqual([{ per: 100000 }]);
    const [fixed, plain] = [await loading(table(1e5), offered[0]), await loading(table(1))];
    const rates = ({ inputs }) => inputs.rates.death.cases[0].cells.map(({ rate }) => rate.toPrecision(12));
    expect(rates(fixed)).toEqual(rates(plain));
  });

  test("are offered none if they are no rates", async () => {
    const falling = `age,rate\n${gompertz.map(([age]) => `${age},${900000 - age}`).join("\n")}`;
    expect((await refusal(loading(falling))).problems[0].fix).toContain("No usual unit");
  });
});

test("`values` and `over` declare probabilities for any rate, and for rows in place", async () => {
  const source = (rows) => ({ rows, values: "probabilities", over: "month" });
  const { inputs } = await load({
    states: { s: ["a", "b"] },
    rates: {
      death: source([{ rate: 0.002 }]),
      birth: source([{ age: "20-39", rate: 0.002 }]),
      emigration: source([{ rate: 0.002 }]),
      s: source([{ from: "a", to: "b", rate: 0.002 }]),
    },
  });
  const rates = Object.values(inputs.rates).map(({ cases }) => cases[0].cells[0].rate);
  expect(rates).toEqual(Array(4).fill(expect.closeTo(rateOf(0.002, 1 / 12), 12)));
});

describe("a workbook's formats", () => {
  const sheet = (heading, ...cells) => xlsx({ Data: [["age", heading], ...cells.map((cell, at) => [at, cell])] });
  const percent = (value) => ({ value, format: "0.0%" });

  test.each([
    ["rate (%)", [percent(0.01), percent(0.05)], {}],
    ["rate", [percent(0.01), percent(0.05)], { per: 100 }],
    ["rate", [percent(0.01), percent(0.05)], { per: 1 }],
    ["rate", [percent(0.01), 0.05], {}],
    [
      "rate",
      [
        { value: 10, format: '0"‰"' },
        { value: 50, format: '0"‰"' },
      ],
      {},
    ],
  ])("%s with %j and %j are applied once", async (heading, cells, options) => {
    expectValues(await readText(sheet(heading, ...cells), "death", options), { 0: 0.01, 1: 0.05 });
  });

  test("a plain cell beside percent cells, under a heading in percent, is refused", async () => {
    expect((await readText(sheet("rate (%)", percent(0.01), 0.05))).errors[0].cause).toContain("line 3");
  });

  test("counts that a format shows in thousands are not multiplied again", async () => {
    const book = xlsx({
      Data: [
        ["age", "Women (thousands)"],
        [0, { value: 152300, format: "#,##0," }],
      ],
    });
    expectValues(await readText(book, "population"), { "0 female": 152300 });
  });

  test("a merged count is refused, since it would be counted twice", async () => {
    const book = xlsx({
      Data: {
        rows: [
          ["sex", "age", "count"],
          ["F", 0, 70],
          ["F", 1, ""],
        ],
        merges: ["C2:C3"],
      },
    });
    expect((await readText(book, "population")).errors[0].cause).toContain("merged");
  });

  test("an error is refused by its cell, unless its row or column is not read", async () => {
    const error = { value: "#REF!", type: "e" };
    const book = xlsx({
      Data: [
        ["place", "sex", "rate"],
        ["A", "F", 0.1],
        ["B", error, 0.2],
        ["C", "F", error],
      ],
    });
    expect((await readText(book, "death", { where: { place: "B" } })).errors[0].cause).toBe("cell B3 holds #REF!");
    expect((await readText(book, "death", { where: { place: "C" } })).errors[0].cause).toBe("cell C4 holds #REF!");
    expectValues(await readText(book, "death", { where: { place: "A" } }), { female: 0.1 });
  });
});
