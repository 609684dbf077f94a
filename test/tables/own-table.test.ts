import { expect, test } from "vitest";
import { z } from "zod";
import { inputReader } from "../../src/scenario/input-reader.js";
import { annotate } from "../../src/scenario/nodes.js";
import { readSeries, seriesSource } from "../../src/tables/own-series.js";
import { readOwnTable } from "../../src/tables/own-table.js";
import { describeProblem, Findings } from "../../src/tables/problems.js";
import { scratchFolder } from "../support/scratch.js";

const PLACES = { columns: ["place", "people"], optional: ["railMiles"], numeric: ["people", "railMiles"] };

async function read(text, source, how = (given, reader) => readOwnTable(given, ["key"], PLACES, reader)) {
  const folder = scratchFolder({ "t.csv": text });
  const findings = new Findings();
  const root = annotate({ key: source }, { place: { file: "s.yaml" }, folder });
  const result = await how(source, inputReader(root, findings, new Map()));
  return { result, errors: findings.errors.map(describeProblem).join("\n") };
}
const series = (text, source) =>
  read(text, source, (given, reader) => readSeries(given, ["key"], z.number().positive(), reader));

test("a model's own table is read whatever its case, delimiter and decimal mark", async () => {
  const { result } = await read("PLACE;People;railmiles\nJalisco;6,5;\nSonora;2,25;12\n", "t.csv");
  expect(result.columns).toEqual(["place", "people", "railMiles"]);
  expect(result.rows.map(({ cells }) => cells)).toEqual([
    ["Jalisco", "6.5", ""],
    ["Sonora", "2.25", "12"],
  ]);
});

test("columns can be renamed or left out, and rows chosen", async () => {
  const source = { file: "t.csv", columns: { state: "place", note: "ignore" }, where: { year: 2000 } };
  const { result } = await read("state,year,people,note\nA,1990,1,x\nA,2000,2,y\n", source);
  expect([result.columns, result.rows.map(({ cells }) => cells)]).toEqual([["place", "people"], [["A", "2"]]]);
});

test.each([
  ["place,people\nA,1\nB,many\nC,3\n", "t.csv", /t\.csv:3.*"many", which is not a number/],
  ["place,people\nA,1\nB,\nC,3\n", "t.csv", /t\.csv:3.*`people` is empty/],
  ["place,people,railMile\nA,1,2\n", "t.csv", /t\.csv:1.*unknown column "railMile".*railMiles/s],
  ["place,railMiles\nA,1\n", "t.csv", /no column `people`/],
  ["place,people\nA,1\n", { file: "t.csv", per: 1000 }, /`per` applies to tables of rates/],
  ["place,people\nA,1\n", ["t.csv", "t.csv"], /takes one table/],
  ["", [{ place: "A", people: "x" }], /"x", which is not a number/],
])("a faulty table is refused with its place: %j", async (text, source, message) => {
  const { result, errors } = await read(text, source);
  expect(result).toBeUndefined();
  expect(errors).toMatch(message);
});

test("a series is a number, numbers by year, or one column of a file", async () => {
  expect((await series("", 2)).result).toBe(2);
  expect((await series("", { 1990: 1, 2000: 3 })).result).toEqual({ 1990: 1, 2000: 3 });
  const source = { file: "t.csv", columns: { wage: "value" } };
  expect((await series("Year,wage,prices\n1990,1.5,7\n1991,2,8\n", source)).result).toEqual({ 1990: 1.5, 1991: 2 });
});

test("a series with a repeated year, a broken year or a value out of bounds is refused at those lines", async () => {
  const { result, errors } = await series("year,value\n1990,1\n1990,2\n1991.5,1\n1992,-1\n", "t.csv");
  expect(result).toBeUndefined();
  expect(errors).toMatch(/:3.*twice.*:4.*whole year.*:5.*cannot be -1/s);
  expect(seriesSource(z.number().positive()).safeParse({ 1990: -1 }).success).toBe(false);
});
