import { join } from "node:path";
import { expect, test } from "vitest";
import { readPanel } from "../../../../src/models/dynamic-choice/estimation/read-panel.js";
import { Findings } from "../../../../src/tables/problems.js";
import { smallCorridor } from "../../../support/corridor.js";
import { scratchFolder } from "../../../support/scratch.js";
import { life, panelFrom, wedFrom } from "./panels.js";

const corridor = smallCorridor();

function problemsOf(rows) {
  try {
    panelFrom(rows, corridor);
    return [];
  } catch (error) {
    return error.problems;
  }
}

const he = (...years) => life("he", "Centre", ...years);
const she = (...years) => life("she", "South", ...years);
const at = (cells) => ({ place: "Centre", ...cells });

test.each([
  ["an unknown place", he("Centre", "Cost"), 4, 'unknown place "Cost"'],
  ["an unknown place in a first row", life("he", "Cost", "Centre"), 2, 'unknown place "Cost"'],
  ["an unknown crossing", he({ place: "Coast", crossing: "Ford" }), 3, 'unknown crossing "Ford"'],
  ["a duplicate year", he("Centre", at({ year: 1991, age: 18 })), 4, "second row for 1991, after line 3"],
  ["a move abroad", he("Coast", "Inland"), 4, 'from "Coast" to "Inland"'],
  ["a move abroad hidden by a gap", he("Coast", "abroad", "Inland"), 5, 'from "Coast" to "Inland"'],
  ["a second crossing in one stay", he("Coast", { place: "Coast", crossing: "Bridge" }), 4, "abroad already"],
  ["a crossing without an entry", he(at({ crossing: "Bridge" })), 3, "`place` is not abroad"],
  ["a legal crossing", he({ place: "Coast", crossing: "Bridge", legal: "yes" }), 3, "has legal status"],
  ["a wife abroad alone", wedFrom(1992, [...he("Centre", "Centre"), ...she("Coast")]), 6, "husband is not (line 4)"],
  ["a trait that changes", he(at({ education: "high" })), 3, '`education` of "he" is not as on line 2'],
  ["an age out of step", he(at({ age: 20 })), 3, "is 20 in 1991, but 17 in 1990"],
  ["an age out of range", he(at({ age: 31, year: 2004 })), 3, "outside the model's 17 to 30"],
  ["a year that is not whole", he(at({ year: 1991.5 })), 3, '`year` is "1991.5"'],
  ["a home abroad", he(at({ home: "Coast" })), 3, "is abroad"],
  ["an unknown legal status", he(at({ legal: "NA" })), 3, "`legal` has no value"],
  ["lost legal status", he(at({ legal: "yes" }), "Centre"), 4, "loses the legal status of line 3"],
  ["papers from an unknown year", he(at({ legal: "yes", year: 1995, age: 22 })), 3, "years that have no row"],
  ["a spouse who is not there", wedFrom(1991, he("Centre")), 3, '"she" is not in the panel'],
  ["a spouse who is single", [...wedFrom(1992, he("Centre", "Centre")), ...she("South")], 4, 'names "he" in 1992'],
  ["a spouse whose rows end", wedFrom(1992, [...he("", "", ""), ...she("")]), 5, 'names "he" in 1993'],
  ["marriage to oneself", he(at({ spouse: "he" })), 3, "both male"],
  ["a divorce", [...he(at({ spouse: "she" }), "Centre"), ...wedFrom(1991, she())], 4, 'no longer married to "she"'],
  ["an unknown start", life("he", "origin", "Centre"), 2, "names no place"],
  ["a wage at home", he(at({ wage: 2 })), 3, "there is a wage"],
  ["a wage without work", she({ place: "Coast", wage: 2, works: "no" }), 3, "does not work"],
  ["a misspelt column", he(at({ spuose: "" })), 1, 'unknown column "spuose"'],
  ["a panel without a choice", he(), 1, "nobody is seen in two years"],
])("%s gets one message, with its line and a fix", (_, rows, line, cause) => {
  expect(problemsOf(rows)).toEqual([
    { file: "panel.csv", line, cause: expect.stringContaining(cause), fix: expect.stringMatching(/\w/) },
  ]);
});

test("all problems are reported at once, in order of line", () => {
  const rows = [...he("Cost", "Coast", "Inland", "Coast"), ...she("South", { place: "South", year: 1992, age: 18 })];
  expect(problemsOf(rows).map(({ line }) => line)).toEqual([3, 5, 6, 9]);
});

test("a history that starts late gets a warning", () => {
  const findings = new Findings();
  panelFrom(he("Centre", "North").slice(1), corridor, findings);
  expect(findings.warnings).toMatchObject([{ line: 2, cause: expect.stringContaining("start after age 17") }]);
});

test("without `history`, single people may yet marry just if anyone in the panel does", () => {
  const single = he("Centre").map((row) => ({ ...row, person: 7 }));
  const couple = wedFrom(1992, [...he("", ""), ...she("")]);
  expect(panelFrom(single, corridor)[0].household.female).toBeUndefined();
  expect(panelFrom([...single, ...couple], corridor)[0].household.female).toMatchObject({ born: 1973, home: 1 });
});

test("a file from a spreadsheet or from R reads as the plain one does", async () => {
  const folder = scratchFolder({
    "plain.csv":
      "person,year,age,sex,education,home,legal,place,wage\na,1990,17,male,low,North,no,North,\na,1991,18,male,low,North,no,,\na,1992,19,male,low,North,yes,Coast,7.5\n",
    "other.csv":
      "\uFEFFPerson;Year;Age;Sex;Education;Home;Legal;Place;Wage\r\na;1990;17;M;Low;NORTH;FALSE;Nórth;NA\r\na;1991;18;M;Low;NORTH;0;NA;NA\r\na;1992;19;M;Low;NORTH;TRUE;coast;7,5\r\n",
  });
  const [plain, other] = await Promise.all(
    ["plain.csv", "other.csv"].map((name) => readPanel(join(folder, name), corridor, new Findings())),
  );
  expect(other).toEqual(plain);
  expect(plain[0].histories[0].years[2]).toMatchObject({ places: [3], wage: 7.5, legal: true });
});

test("a survey's other columns are named in a warning", () => {
  const findings = new Findings();
  panelFrom(he(at({ weight: 2 })), corridor, findings);
  expect(findings.warnings).toMatchObject([{ line: 1, cause: 'these columns are not used: "weight"' }]);
});

test("the spouse 2.0, as pandas writes her, is person 2", () => {
  const numbers = { he: 1, she: 2 };
  const rows = wedFrom(1992, [...he("", ""), ...she("")]).map((row) => ({
    ...row,
    person: numbers[row.person],
    spouse: numbers[row.spouse]?.toFixed(1),
  }));
  expect(panelFrom(rows, corridor).map(({ histories }) => histories.map(({ id }) => id))).toEqual([["1", "2"]]);
});
