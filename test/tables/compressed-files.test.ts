import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { csvLine } from "../../src/tables/write/write-csv.js";
import { readCells } from "../support/raw.js";
import { xlsx, zip } from "../support/xlsx.js";

const CSV = "age,rate\n0,0.01\n";
const LINES = ["age|rate", "0|0.01"];
const BOOK = xlsx({ Notes: [["Made up"]], Rates: LINES.map((line) => line.split("|")) });

test.each([
  ["text", gzipSync(CSV), {}],
  ["UTF-16 text", gzipSync(Buffer.from(`\ufeff${CSV}`, "utf16le")), {}],
  ["text in two members", Buffer.concat([gzipSync("age,rate\n"), gzipSync("0,0.01\n")]), {}],
  ["text that a server compressed again", gzipSync(gzipSync(CSV)), {}],
  ["a workbook", gzipSync(BOOK), { sheet: "Rates" }],
])("gzip that holds %s is read", async (_, content, options) => {
  expect((await readCells(content, options)).lines).toEqual(LINES);
});

test.each(["RDX3\nX\n\0\0\0\x03", "X\n\0\0\0\x03"])(
  "R data in gzip, beginning %j, gets advice for R",
  async (start) => {
    expect((await readCells(gzipSync(start))).errors).toMatch(/it is R data.*write\.csv/s);
  },
);

test("gzip that is cut short is refused, and not read as far as it goes", async () => {
  const whole = gzipSync(CSV + "1,0.02\n".repeat(50_000));
  expect((await readCells(whole.subarray(0, -20))).errors).toContain("damaged or cut short");
  expect((await readCells(whole)).lines).toHaveLength(50_002);
});

test("archives within archives are not followed without end", async () => {
  expect((await readCells(gzipSync(gzipSync(gzipSync(gzipSync(CSV)))))).errors).toContain("within archives");
});

test("a zip file's one table is read without its metadata, under its own name, with a note", async () => {
  const files = { "131.csv": CSV, "131_MetaData.csv": "Cube,1", "__MACOSX/._131.csv": "x", "guide.pdf": "%PDF" };
  const { raw, lines, notes } = await readCells(zip(files));
  expect([raw.file, lines]).toEqual(["t/131.csv", LINES]);
  expect(notes).toContain("only table, 131.csv");
});

test("a zip file with several tables is refused, and `sheet` chooses one as the Fix says", async () => {
  const archive = zip({ "data/women.csv": CSV, "data/men.csv": "age,rate\n0,0.02\n" });
  const [, sheet] = /holds 2 tables.*`sheet: (.+?)`/s.exec((await readCells(archive)).errors);
  expect((await readCells(archive, { sheet })).lines).toEqual(LINES);
  expect((await readCells(archive, { sheet: "Men" })).lines[1]).toBe("0|0.02");
  expect((await readCells(archive, { sheet: "data/wmen.cs" })).errors).toContain("Did you mean");
});

test("`sheet` reaches a workbook that is a zip file's only table", async () => {
  expect((await readCells(zip({ "a.xlsx": BOOK }), { sheet: "Rates" })).lines).toEqual(LINES);
});

test("an OpenDocument spreadsheet is named as one", async () => {
  expect((await readCells(zip({ mimetype: "x", "content.xml": "<a/>" }))).errors).toContain(".ods");
});

test("text that our CSV guards with an apostrophe reads back, and other apostrophes stay", async () => {
  const cells = ["+ve", "-ve", "=1", "@home", '="a"', "'s-Hertogenbosch", "-1"];
  expect((await readCells(csvLine(cells))).records[0].cells).toEqual(cells);
});
