import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { SECTIONS } from "../../../src/models/circular/charts/index.js";
import { model } from "../../../src/models/circular/run.js";
import { loadScenario } from "../../../src/scenario/load.js";

/** Migrants who need no contact and seldom follow one, so that there are many cities. */
const SCATTERED = ["departure.withoutContacts=meanWage", "departure.baseline=0.01", "departure.perContact=0.002"];

async function drawn(size, ...set) {
  const { inputs, seed } = await loadScenario("mexico-circular", { size, set: ["bootstrap=20", ...set] });
  const outcome = await model.run(inputs, { seed, details: true });
  const run = { ...outcome, span: { low: inputs.start, high: inputs.end } };
  const page = SECTIONS.flatMap((section) => section.blocks(run).map(({ source }) => source)).join("");
  const figures = [...parseHTML(`<html><body>${page}</body></html>`).document.querySelectorAll("figure")];
  const charts = Object.fromEntries(figures.map((one) => [one.getAttribute("aria-label"), one]));
  const data = (title) => parse(charts[title].getAttribute("data-csv"), { columns: true, cast: true });
  const final = (name) => outcome.tables.indicators.rows.findLast(({ indicator }) => indicator === name).value;
  return { page, charts, data, final, inputs };
}

const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);
const full = await drawn(1000, ...SCATTERED);

test("the drawn flows add up to the change in the drawn stock", () => {
  const [stock, flows] = [full.data("Migrants abroad"), full.data("Departures and returns")];
  const flow = (name) =>
    sum(
      flows.filter(({ series }) => series === name),
      "value",
    );
  expect(flow("Departures")).toBeGreaterThan(0);
  expect(stock.at(-1).value - stock[0].value).toBe(flow("Departures") - flow("Returns"));
});

test("wages and enforcement are those that the run was given", async () => {
  const { data, inputs } = await drawn(100, "border.enforcement=0.25", "border.scaling=none");
  const home = data("Mean wages").filter(({ series }) => series === "Home country");
  expect(home.map(({ value }) => value)).toEqual(inputs.years.map(({ meanWage }) => expect.closeTo(meanWage[0], 3)));
  expect(data("Border enforcement").map(({ value }) => value)).toEqual(Array(33).fill(25));
});

test("each country's map has every migrant once, in dots that can be seen", () => {
  const title = "Where migrants came from and went";
  const squares = full.data(title);
  for (const side of ["home", "host"]) {
    const own = squares.filter(({ country }) => country === side);
    expect(sum(own, "migrants")).toBe(full.final("everMigrants"));
  }
  const radii = [...full.charts[title].querySelectorAll("circle")].map((dot) => Number(dot.getAttribute("r")));
  expect(radii.filter((radius) => radius >= 0.9)).toHaveLength(squares.length);
});

test("the fitted power law meets the cities at its cutoff, and is not drawn below it", () => {
  const fitted = full.data("Migrants in each city").filter((row) => row.fittedShareAtLeast !== "");
  expect(fitted.at(-1).migrants).toBe(full.final("cityCutoff"));
  expect(fitted.at(-1).fittedShareAtLeast).toBeCloseTo(fitted.at(-1).shareAtLeast, 6);
  expect(full.page).toContain(`The exponent is ${full.final("cityExponent").toFixed(2)},`);
  expect(full.page).toContain("A bootstrap of 20 samples");
});

test("the bars and both fits of each trip chart hold every worker", () => {
  for (const rows of ["Departures of each worker", "Crossings of each worker"].map(full.data)) {
    expect(rows.slice(0, 2).map(({ trips }) => trips)).toEqual([0, "1–2"]);
    for (const column of ["people", "poisson", "negativeBinomial"]) expect(sum(rows, column)).toBeCloseTo(1000, 2);
  }
});

test("without migrants the page says so, and draws only the inputs", async () => {
  const { page, charts } = await drawn(200, "workers.atHome=1", "departure.withoutContacts=stay");
  expect(Object.keys(charts)).toEqual(["Mean wages", "Border enforcement"]);
  expect(page).toContain("Nobody was ever abroad");
});

test.each([
  [1, ["workers.atHome=0"], "too few, or too alike"],
  [40, ["end=1976"], "too few, or too alike"],
  [1000, [...SCATTERED, "bootstrap=0"], "the law is untested"],
  [100, ["border.enforcement=0", "border.scaling=none"], "The border is open"],
])("%d workers with %j give a page that says what is missing", async (size, set, words) => {
  const { page } = await drawn(size, ...set);
  expect(page).toContain(words);
  expect(page).not.toMatch(/NaN|undefined|Infinity|null/);
});
