import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const FILES = {
  "a.yaml": "start: 2000\nend: 2010\npopulation: { cohort: { size: 2000 } }\nrates: { death: low.csv }\n",
  "low.csv": "rate\n0.02\n",
  "<high>.csv": "rate\n0.05\n",
};
const table = (folder, name) => parse(readFileSync(join(folder, "out", name)), { columns: true, cast: true });
const command = (words, folder) => lifecourse([...words.split(" "), "--out", "out", "--threads", "1"], folder);

test("compare writes B minus A, says what stands out, and keeps a file's name as text in the report", async () => {
  const folder = scratchFolder(FILES);
  const { code, stdout } = await command("compare a.yaml rates.death=<high>.csv --set end=2005", folder);
  expect(code).toBe(0);
  expect(stdout).toContain("Higher in B, beyond the noise: deaths.");
  const last = table(folder, "summary.csv").findLast(
    ({ indicator, sex }) => indicator === "population" && sex === "all",
  );
  expect(Object.keys(last).join()).toBe("year,indicator,sex,mean,se,low,high");
  expect(last.year).toBe(2005);
  expect(Math.abs(last.mean - 2000 * (Math.exp(-0.25) - Math.exp(-0.1)))).toBeLessThan(4 * last.se);
  const page = readFileSync(join(folder, "out", "report.html"), "utf8");
  expect(page).toContain("deaths: B minus A");
  expect(page).not.toContain("<high>");
});

test("a sweep over files and numbers gives each point its exact survival, on common seeds", async () => {
  const folder = scratchFolder(FILES);
  const vary = "--vary rates.death=low.csv,<high>.csv --vary end=2005..2010:2";
  expect((await command(`sweep a.yaml ${vary} --replicates 10 --measure population@2005`, folder)).code).toBe(0);
  expect(table(folder, "points.csv").map((row) => Object.values(row).join())).toEqual([
    "1,low.csv,2005",
    "2,low.csv,2010",
    "3,<high>.csv,2005",
    "4,<high>.csv,2010",
  ]);
  const measures = table(folder, "measures.csv");
  for (const row of measures) {
    expect(Math.abs(row.mean - 2000 * Math.exp(row["rates.death"] === "low.csv" ? -0.1 : -0.25))).toBeLessThan(
      4 * row.se,
    );
  }
  expect(measures[0].mean).toBe(measures[1].mean);
  const long = table(folder, "sweep.csv").filter(
    (row) => `${row.year} ${row.indicator} ${row.sex}` === "2005 population all",
  );
  expect(long.map(({ mean }) => mean)).toEqual(measures.map(({ mean }) => mean));
  expect(readFileSync(join(folder, "out", "report.html"), "utf8")).toContain("population@2005 by both keys");
});

test.each([
  ["compare a.yaml", "nothing to compare"],
  ["compare a.yaml --with sexRato=1", "--with sexRato=1: unknown key"],
  ["compare a.yaml --with population.cohort.size=9 --size 5", "--size would undo"],
  ["sweep a.yaml --vary population.cohort.female=0.5,0.7,1.5", "--vary population.cohort.female=1.5"],
  ["sweep a.yaml --size 9 --vary population.cohort.size=10,20", "would undo --vary population.cohort.size"],
  ["sweep mexico-circular --size 9 --vary workers.size=10,20", "would undo --vary workers.size"],
  ["sweep a.yaml --vary end=2005,2006 --measure deths", 'Did you mean "deaths"'],
])("%s is refused, and writes no results", async (words, message) => {
  const folder = scratchFolder(FILES);
  const { code, stderr } = await command(words, folder);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(STACK_TRACE);
  expect([code, existsSync(join(folder, "out", "run.json"))]).toEqual([2, false]);
});

test("a sweep of one key draws each point's course over time, and no chart of what never moves", async () => {
  const folder = scratchFolder();
  const words = "sweep mexico-circular --size 200 --vary return.baseline=0.2,0.6 --replicates 2";
  expect((await command(`${words} --measure migrants --measure population`, folder)).code).toBe(0);
  const page = readFileSync(join(folder, "out/report.html"), "utf8");
  const charts = [...page.matchAll(/<figure aria-label="([^"]*)" data-csv="([^"]*)"/g)];
  expect(charts.map(([, name]) => name)).toEqual([
    "migrants by return.baseline",
    "migrants over time, by return.baseline",
  ]);
  const means = table(folder, "sweep.csv").filter(({ indicator }) => indicator === "migrants");
  expect(parse(charts[1][2], { columns: true, cast: true })).toEqual(
    means.map((row) => ({ level: row["return.baseline"], year: row.year, mean: expect.closeTo(row.mean, 6) })),
  );
}, 30_000);
