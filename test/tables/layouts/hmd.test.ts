import { expect, test } from "vitest";
import { readLines } from "../../support/layouts.js";

const lifeTable = (title) => [
  ...(title ? [`${title}\tLast modified: 1 May 2020;  Methods Protocol: v6 (2017)`, ""] : []),
  "Year Age mx qx ax lx ex",
  "2000 0 0.02 0.02 0.5 100000 50",
];

test.each([
  ["Utopia, Total Population, Life tables (period 1x1), Males", "male"],
  ["Utopia, Civilian Population, Life tables (period 1x1), Females", "female"],
  ["North and South, Total Population, Life tables (period 5x1), Females", "female"],
  ["Utopia, Total population, Males, Life tables (period 1x1)", "male"],
  ["Utopia, Total Population, Life tables (period 1x1) females", "female"],
  ["Utopia, Total Population, Life tables (period 1x1), Total", undefined],
  ["Utopia, Civilian Population, Life tables (period 1x1), Both sexes", undefined],
])("the title %s gives the sex %s", async (title, sex) => {
  const { rows, warnings } = await readLines("a.txt", lifeTable(title));
  expect([rows[0].sex, rows[0].rate, warnings]).toEqual([sex, "0.02", ""]);
});

test("a title's total population is no sex, so the name or `sex` must give one", async () => {
  const file = lifeTable("Utopia, Total Population, Life tables (period 1x1)");
  expect((await readLines("mltper_1x1.txt", file)).rows[0].sex).toBe("male");
  expect((await readLines("a.txt", file)).errors).toContain("Add `sex: female`");
  expect((await readLines("a.txt", file, { sex: "female" })).lines).toEqual(["2000,0,0.02,female"]);
});

test("where a title and a name disagree, the title stands, with a warning", async () => {
  const men = await readLines("fltper_1x1.txt", lifeTable("Utopia, Life tables (period 1x1), Males"));
  expect(men.rows[0].sex).toBe("male");
  expect(men.warnings).toContain("the sex as male, and its name as female");
  const deaths = ["Utopia, Deaths", "Year Age Female Male Total", "2000 0 1 1 2"];
  expect((await readLines("Mx_1x1.txt", deaths)).errors).toContain("counts deaths");
});

test("another office's table in the same columns is not taken for HMD's", async () => {
  const scaled = ["Death rates per 1,000 (period 1x1)", "Year Age Female Male Total", "2000 0 1 1 1"];
  const withSex = ["Year Sex Age mx qx ax lx ex", "2000 male 0 0.02 0.02 0.5 100000 50"];
  for (const file of [scaled, withSex]) {
    const { notes, errors } = await readLines("a.txt", file, {}, "death");
    expect(notes + errors).not.toMatch(/Human Mortality|whose life table/);
  }
});
