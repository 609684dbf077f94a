// Inputs that once crashed a reader, hung it, or left a slip in its message.

import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseMeasure } from "../../src/experiments/measures.js";
import { loadScenario } from "../../src/index.js";
import { parseGroups } from "../../src/rates/estimation/groups.js";
import { parseBound } from "../../src/tables/bounds.js";
import { MAIN, start } from "../support/cli.js";
import { estimateLines } from "../support/estimating.js";
import { readLines, readPath } from "../support/layouts.js";
import { folderWith, load, refusal, rows } from "../support/loading.js";
import { scratchFolder } from "../support/scratch.js";
import { xlsx } from "../support/xlsx.js";

const counts = (...lines) => ({ population: { table: rows("sex,age,count", ...lines), size: 10 } });

test.each([
  [{ model: {} }, "`model` is not one name"],
  [{ model: [1, 1] }, "`model` is not one name"],
  [counts("female,0,5", "female,20010101,5"), 'cannot read age "20010101"'],
  [counts("female,0,5", "female,999,5"), 'age "999" goes past 150'],
  [counts("female,0-84,5", "female,85-999,5"), 'age "85-999" goes past 150'],
  [counts("female,0-19,1e308"), "is not a number of people"],
  [{ rates: { death: rows("age,qx", "1,0.1", "1e308,0.1") } }, 'cannot read age "1e308"'],
  [{ rates: { death: rows("year,rate", "20000101,0.1", "20010101,0.2") } }, '"20000101"'],
])("%j is refused", async (keys, cause) => {
  expect((await refusal(load(keys))).message).toContain(cause);
});

test("digits without end are not read as infinity", () => {
  const endless = "9".repeat(400);
  for (const text of [`${endless}+`, `1-${endless}`, `<${endless}`]) expect(parseBound(text, "year")).toBeUndefined();
  for (const text of [endless, `15,${endless}`]) expect(parseGroups(text)).toBeUndefined();
  expect(() => parseMeasure(`births@${endless}`)).toThrow("this is not INDICATOR");
  expect(parseBound("2020-9999", "year")).toMatchObject({ low: 2020, end: 9999 });
});

const EUROSTAT = "freq,unit,age,sex,geo\\TIME_PERIOD\t2000";
const BULK = "LocID,ISO3_code,Location,Variant,Time,AgeGrp,Sex,mx";

test.each([
  [[EUROSTAT, "A,NR,Y1,F,\t5", "A,NR,Y1,F,FR\t5"], /2 places: an empty name, France \(FR\).*country=France/s],
  [[BULK, "466,Mali,Mali,Medium,2000,0,Male,0.5", "466,MLI,Mali,Medium,2000,1,Male,0.5"], /--where country=MLI/],
  [["country_code,year,age,popM,popF", "466,2004-2000,0,1,2"], /cannot read year "2004-2000"/],
])("the published table %j is refused in its own words", async (lines, message) => {
  expect((await readLines("demo_pjan.tsv", lines)).errors).toMatch(message);
});

test.each([
  ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', "stray cell"],
  ['<row r="99999999"/>', "stray cell"],
  ['<row r="1048576"><c r="XFD1048576" s="0"/></row>', undefined],
])("a small workbook that ends in %s does not take all the memory", async (row, advice) => {
  const parts = unzipSync(
    xlsx({
      Data: [
        ["age", "rate"],
        [0, 0.1],
      ],
    }),
  );
  parts["xl/s0.xml"] = strToU8(strFromU8(parts["xl/s0.xml"]).replace("</sheetData>", `${row}</sheetData>`));
  const { errors, lines } = await readPath(folderWith({ "a.xlsx": zipSync(parts) })("a.xlsx"));
  if (advice) expect(errors).toContain(advice);
  else expect(lines).toEqual(["0,0.1"]);
});

test("a Eurostat code that every object has as a key is no sex and no country", async () => {
  const lines = [EUROSTAT, "A,NR,Y1,F,constructor\t5"];
  const odd = await readLines("demo_pjan.tsv", [...lines, "A,NR,Y1,hasOwnProperty,constructor\t7"]);
  expect(odd.errors).toContain('cannot read the sex "hasOwnProperty"');
  const read = await readLines("demo_pjan.tsv", lines);
  expect(read.lines).toEqual(["2000,female,1-1,5"]);
  expect(read.notes).toContain("country: constructor");
});

test("a workbook with a byte too many at its end is refused, and not waited for", async () => {
  const book = [...xlsx({ Data: [["age"], [0]] })];
  const path = folderWith({ "a.xlsx": Uint8Array.from(book.toSpliced(-13, 0, 47)) })("a.xlsx");
  expect((await readPath(path)).errors).toContain("not a sound .xlsx workbook");
});

test("a table that Node's heap cannot hold is refused, with the setting that it needs", async () => {
  const folder = scratchFolder({ "a.csv": `age,rate\n${"1,0.1\n".repeat(1_000_000)}` });
  const args = ["--max-old-space-size=200", MAIN, "rates", "a.csv"];
  const { code, stderr } = await start(process.execPath, args, folder).ended;
  expect(stderr).toMatch(/a\.csv: reading this takes about [\d,]+ MB.*--max-old-space-size=2048/s);
  expect(code).toBe(2);
});

test.each(["5e-324", "1e308"])("%s is refused as a weight, and in a model's own table", async (number) => {
  const episodes = ["id,born,start,stop,from,to,weight", `1,1980,1995,2004,NM,M,${number}`];
  expect((await refusal(estimateLines(episodes))).message).toMatch(/episodes.csv:2: the weight .* cannot be computed/);
  const prices = { index: folderWith({ "prices.csv": `year,value\n1975,1\n2000,${number}\n` })("prices.csv") };
  const { message } = await refusal(loadScenario({ extends: "mexico-circular", prices }));
  expect(message).toMatch(/prices.csv:3: `value` is .* cannot be computed/);
});
