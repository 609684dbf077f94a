import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { wholeYearFlow } from "../../src/charts/charted-run.js";
import { formatCount } from "../../src/charts/format.js";
import { timeChart } from "../../src/charts/time-chart.js";
import { HEADLINES } from "../../src/models/lifecourse/charts/headlines.js";
import { lexisBlocks, survivalLine } from "../../src/models/lifecourse/charts/mortality.js";
import { pyramidBars } from "../../src/models/lifecourse/charts/pyramids.js";
import { reportPage } from "../../src/output/report/page.js";
import { SCRIPT } from "../../src/output/report/script.js";
import { shellWord } from "../../src/output/shell-word.js";

function finished({ indicators = {}, population = [], text = "Small", span = { low: 2000, high: 2002 } }) {
  const rows = Object.entries(indicators).flatMap(([indicator, values]) =>
    values.flatMap((value, index) => [
      { year: 2000 + index, indicator, sex: "all", value },
      { year: 2000 + index, indicator, sex: "male", value: 1 },
    ]),
  );
  const people = population.map(([year, sex, age, n]) => ({ year, sex, age, count: 1, population: n }));
  const record = {
    version: "1",
    seed: text,
    people: 5,
    events: 1,
    weight: 2,
    warnings: [text],
    inputs: [],
    scenario: {},
  };
  return { name: text, span, record, tables: { indicators: { rows }, population: { rows: people } } };
}

const texts = (page, selector) => [...parseHTML(page).document.querySelectorAll(selector)].map((e) => e.textContent);

test("headlines give first and last values and totals, for both sexes together", () => {
  const indicators = { population: [5e6, 9, 21.46e6], e0: [null, 61.24], births: [1000, 234], migrations: [0, 0] };
  expect(HEADLINES.ofRun(finished({ indicators }))).toEqual([
    { label: "Population", figure: "5.00 million → 21.5 million", detail: "people, in 2000 and 2002" },
    { label: "Life expectancy", figure: "61.2", detail: "years at birth, in 2001" },
    { label: "Births", figure: "1,234", detail: "over the whole run" },
  ]);
  expect([0, 0.0123, 999_999, 1.4e9].map(formatCount)).toEqual(["0", "0.0123", "999,999", "1.40 billion"]);
});

test("a pyramid adds up weighted people by age group, in each year that has any", () => {
  const population = [
    [2000, "male", 0, 2],
    [2000, "male", 4, 3],
    [2000, "male", 5, 7],
    [2001, "male", 6, 9],
    [2002, "female", 19, 4],
    [2003, "female", 20, 0],
  ];
  expect(pyramidBars(finished({ population }))).toEqual([
    { year: 2000, sex: "male", age: 0, people: 5 },
    { year: 2000, sex: "male", age: 5, people: 7 },
    { year: 2001, sex: "male", age: 5, people: 9 },
    { year: 2002, sex: "female", age: 15, people: 4 },
  ]);
});

test("a part of a year is not charted as a year's flow", () => {
  const run = finished({ indicators: { births: [5, 10, 5] }, span: { low: 2000.5, high: 2002.5 } });
  expect(wholeYearFlow(run, "births")).toEqual([{ year: 2001, value: 10 }]);
});

test("the report has only the charts that the run has something for", async () => {
  const charts = async (indicators, population = []) =>
    texts(await reportPage(finished({ indicators, population })), "h3");
  expect(await charts({})).toEqual([]);
  expect(await charts({ population: [1, 1], migrations: [0, 0] }, [[2000, "male", 0, 1]])).toEqual([
    "People by age and sex in 2000",
    "Population over time",
  ]);
  expect(await charts({ migrations: [0, 300] })).toEqual(["Migrations over time"]);
});

test("users' text stays text, and the page asks for nothing outside itself", async () => {
  const text = `</title><script>alert(1)</script> Côte d'Ivoire & "Nord"`;
  const page = await reportPage(finished({ text, indicators: { population: [1, 2] } }));
  expect(texts(page, "h1, .warning")).toEqual([text, text]);
  expect(texts(page, "script")).toEqual([SCRIPT.source]);
  expect(page.replace(SCRIPT.source, "")).not.toMatch(/<link|\bsrc=|\bhref="[^#]|url\(|NaN|undefined/);

  const [chart] = timeChart({ title: text, unit: text, lines: [{ label: text, points: [{ year: 1, value: 1 }] }] });
  expect(texts(chart.source, "h3, li, [aria-label='y-axis label'] text")).toEqual([text, text, text]);
  expect(texts(chart.source, "script")).toEqual([]);
});

test("an interval is in a chart's data, beside its line", () => {
  const lines = [{ label: "A", points: [{ year: 1, value: 2, low: 1, high: 9 }] }];
  const { document } = parseHTML(timeChart({ title: "T", unit: "U", lines })[0].source);
  expect(document.querySelector("figure").getAttribute("data-csv")).toBe("year,series,value,low,high\n1,A,2,1,9\n");
});

test("a time chart draws intervals as bars for a few points, and as a band for many", () => {
  const drawn = (length) => {
    const points = Array.from({ length }, (_, at) => ({ from: at, to: at + 1, value: -2, low: -3, high: 1 }));
    const [{ source }] = timeChart({ title: "T", unit: "U", lines: [{ label: "A", points }] });
    return [...texts(source, "figcaption"), texts(source, "circle").length, texts(source, "[aria-label=area]").length];
  };
  expect(drawn(3)).toEqual(["Bars are approximate 95% intervals.", 3, 0]);
  expect(drawn(20)).toEqual(["Bands are approximate 95% intervals.", 0, 1]);
});

test("total fertility from a handful of births makes no headline", () => {
  const labels = (births) =>
    HEADLINES.ofRun(finished({ indicators: { tfr: [2], births: [births] } })).map(({ label }) => label);
  expect([labels(6), labels(600)]).toEqual([["Births"], ["Total fertility", "Births"]]);
});

test("survival at a constant rate is exponential, and stops where people run out", () => {
  const cells = [1000, 1000, 1000, 1].map((years, age) => ({
    year: 2000,
    age,
    sex: "male",
    deaths: years / 10,
    years,
  }));
  const { points } = survivalLine("Male", cells);
  expect(points.map(({ year }) => year)).toEqual([0, 1, 2, 3]);
  expect(points[3].value).toBeCloseTo(100 * Math.exp(-0.3), 10);
});

test("a Lexis surface pools thin cells, and shows nothing where even pooled ones are thin", () => {
  const cells = (deaths) =>
    Array.from({ length: 400 }, (_, at) => ({
      year: 2000 + (at % 20),
      age: Math.floor(at / 20),
      deaths,
      years: 100 * deaths,
    }));
  expect([30, 2, 0.1].map((deaths) => lexisBlocks(cells(deaths))[0]?.width)).toEqual([1, 5, undefined]);
  expect(lexisBlocks(cells(2))[0].rate).toBe(10);
});

test("a command's words are quoted wherever a shell would change them", () => {
  expect(["C:\\a.csv", "a b", "a&b"].map((word) => shellWord(word, "win32"))).toEqual(["C:\\a.csv", '"a b"', '"a&b"']);
  expect(
    ["--seed", "a.b=c/d.csv", "", "=1+1", "$HOME", "d'Ivoire"].map((word) => shellWord(word, "linux")).join(" "),
  ).toBe(String.raw`--seed a.b=c/d.csv '' '=1+1' '$HOME' 'd'\''Ivoire'`);
});
