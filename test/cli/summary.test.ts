import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { folderWith } from "../support/loading.js";

const scenario = (end) => ({
  ...{ start: 2000.25, end, maxAge: 30, population: { table: [{ sex: "female", age: "20-29", count: 300 }] } },
  immigration: [{ sex: "male", age: "20-24", count: 200 }],
  rates: { death: [{ rate: 0.05 }], birth: [{ age: "20-39", rate: 0.2 }], emigration: [{ rate: 0.1 }] },
});

test.each(["2000-11-01", "2001-12-31"])("a run that ends on %s gives the people who never left", async (end) => {
  const path = folderWith({ "s.json": JSON.stringify(scenario(end)) });
  const { stdout } = await lifecourse(["run", "s.json", "--out", "out", "--no-report"], path("."));
  const [columns, ...people] = readFileSync(path("out/people.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const present = people.filter((cells) => cells[columns.indexOf("left")] === "").length;
  expect(stdout).toMatch(new RegExp(`Population +300 → ${present} +people, in \\S+ and ${end}`));
});

test("replicates of such a run date their population at the last census", async () => {
  const path = folderWith({ "s.json": JSON.stringify(scenario("2001-12-31")) });
  const { stdout } = await lifecourse(
    ["run", "s.json", "--replicates", "2", "--threads", "1", "--no-report"],
    path("."),
  );
  expect(stdout).toContain("Population on 2001-01-01, the last census");
});
