import { expect, test } from "vitest";
import { cellsOf, estimateLines } from "../../support/estimating.js";
import { causes } from "../../support/loading.js";

const LINES = [
  "id,born,start,stop,from,to,area",
  "1,1970,1990,1992,in work,Retired,north",
  "2,1970,1990,1993,In  Work,retired,North",
  "3,1970,1990,1995,in work,,north",
  "3,1970,1995,2000,IN WORK,retired,north",
];

test("spellings that differ in capitals or spaces are one state or group, under the commonest", async () => {
  const { rows, notes } = await estimateLines(LINES, { age: "0+", by: ["area"] });
  expect(cellsOf(rows, "from to area occurrences exposure")).toEqual(["in work retired north 3 15"]);
  expect(causes(notes)).toContain('"Retired" and "retired" are read as one state');
});

test("--where chooses all of a value's spellings by any of them", async () => {
  const { rows } = await estimateLines(LINES, { age: "0+", where: { area: ["North"], to: ["Retired"] } });
  expect(cellsOf(rows, "occurrences exposure")).toEqual(["3 15"]);
});

test("spellings that an episode moves between stay apart, with a warning", async () => {
  const lines = ["born,start,stop,from,to", "1970,1990,1992,a,A", "1970,1990,1994,A,b"];
  const { rows, warnings } = await estimateLines(lines, { age: "0+" });
  expect(cellsOf(rows, "from to rate")).toEqual(["a A 0.5", "A b 0.25"]);
  expect(causes(warnings)).toContain("different states");
});
