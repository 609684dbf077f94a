import { execFileSync } from "node:child_process";
import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readPath } from "../support/layouts.js";
import { folderWith } from "../support/loading.js";
import { readCells } from "../support/raw.js";
import { xlsx, xlsxParts, zip } from "../support/xlsx.js";

const READER = new URL("../../dist/tables/files/read-raw.js", import.meta.url).href;
const RATES = [
  ["age", "rate"],
  [0, 0.01],
  [60, 0.05],
];
const RATE_LINES = ["age|rate", "0|0.01", "60|0.05"];

const rowsOf = (...lines) => lines.map((line) => line.split("|").map((cell) => (/^[\d.]+$/.test(cell) ? +cell : cell)));
const oneCell = async (cell, settings = "") => (await readCells(xlsx({ A: [[cell]] }, settings))).records[0];
const withData = (xml, others = {}) =>
  zip({ ...xlsxParts({ A: [] }), "xl/s0.xml": `<worksheet><sheetData>${xml}</sheetData></worksheet>`, ...others });

test("a sheet of over 512 KB is read in a program that runs with --input-type", () => {
  const script = `
    import { readFileSync } from "node:fs";
    import { readRaw } from ${JSON.stringify(READER)};
    const raw = await readRaw(readFileSync(0), "large.xlsx", {}, { errors: [] });
    console.log(raw?.sheets[0].records.length);`;
  const input = xlsx({ notes: Array.from({ length: 600 }, () => ["x".repeat(1000)]) });
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", script], { input });
  expect(String(printed)).toMatch(/\b600\b/);
});

describe("number formats", () => {
  test.each([
    [0.015, "0.0%", "1.5%"],
    [0.07, 9, "7%"],
    [1.23456e-7, 10, "0.0000123456%"],
    [0.01234, "0%", "1.2340%"],
    [-0.25, "0%;[Red]\\(0%\\)", "-25%"],
    [0, '0.0%;-0.0%;"-"', "0%"],
    [1.5, '0.0"%"', "1.5%"],
    [1.5, "0.0\\ \\%", "1.5%"],
    [1.5, "0.0‰", "1.5‰"],
    [152300, "#,##0.0,", "152.3 thousand"],
    [1200000, '0.0,," M"', "1.2 million"],
    [2500000, '[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', "2.5 million"],
    [2500, '[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', "2.5 thousand"],
    [25, '[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', undefined],
    [152300, "#,##0", undefined],
    [1.5, "0.0_%", undefined],
    [1.5, "0.00E+00", undefined],
    [12, '0" days, or so"', undefined],
    [12, "[Red]General", undefined],
    [12, "@", undefined],
  ])("%d in the format %s keeps its value, and is shown as %s", async (value, format, shown) => {
    const { cells, shown: all } = await oneCell({ value, format });
    expect([cells[0], all?.[0]]).toEqual([String(value), shown]);
  });

  test.each([
    [1, "00", "01"],
    [1001, "00000", "01001"],
    [123, "00", "123"],
    [1.5, "00", "1.5"],
    [1.234, 0, "1.2340"],
    ["0.10000000000000001", 0, "0.1"],
  ])("%s in the format %s is the text %s", async (value, format, text) => {
    expect((await oneCell({ value, format })).cells).toEqual([text]);
  });

  test("the formats of conditional and named styles are not taken for a cell's", async () => {
    const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0"/></numFmts>
      <cellStyleXfs><xf numFmtId="9"/><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/></cellXfs>
      <dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs></styleSheet>`;
    const { records } = await readCells(withData('<row><c s="1"><v>2</v></c></row>', { "xl/styles.xml": styles }));
    expect(records).toEqual([{ line: 1, cells: ["2"] }]);
  });
});

describe("dates", () => {
  test.each([
    [36526, 14, "", "2000-01-01"],
    [36526.99999, 22, "", "2000-01-01"],
    [36526, "[$-407]d\\.\\ mmmm\\ yyyy;@", "", "2000-01-01"],
    [36526, 'yyyy"年"m"月"', "", "2000-01-01"],
    [35064, 14, '<workbookPr date1904="1"/>', "2000-01-01"],
    [35064, 14, '<workbookPr date1904="true"/>', "2000-01-01"],
    [36526, 14, '<workbookPr date1904="false"/>', "2000-01-01"],
    [1, 14, "", "1900-01-01"],
    [59, 14, "", "1900-02-28"],
    [60, 14, "", "1900-02-29"],
    [61, 14, "", "1900-03-01"],
    [2, 14, '<fileVersion appName="Calc"/>', "1900-01-01"],
    [-363, 14, "", "1899-01-01"],
    [0.5, "h:mm AM/PM", "", "12:00:00"],
    [1.5, "[h]:mm", "", "36:00:00"],
  ])("%d in the format %s, with the setting '%s', is %s", async (value, format, settings, text) => {
    expect((await oneCell({ value, format }, settings)).cells).toEqual([text]);
  });

  test("a date that is stored as text keeps its day in any time zone", async () => {
    expect((await oneCell({ value: "1975-07-21T00:00:00", type: "d" })).cells).toEqual(["1975-07-21"]);
  });
});

describe("merged cells", () => {
  const merged = (merges, ...lines) => readCells(xlsx({ A: { rows: rowsOf(...lines), merges } }));

  test("a merged state holds for each of its rows", async () => {
    const rows = rowsOf("sex|age|rate", "female|0|0.1", "|60|0.2", "male|0|0.3", "|60|0.4");
    const path = folderWith({ a: xlsx({ A: { rows, merges: ["A2:A3", "A4:A5"] } }) })("a");
    expect((await readPath(path)).lines).toEqual(["female,0,0.1", "female,60,0.2", "male,0,0.3", "male,60,0.4"]);
  });

  test("a heading is copied across and down, and a title is not", async () => {
    const { lines } = await merged(["B1:D1", "B2:B3", "C2:D2"], "|Deaths", "|age|Men", "||2020|2021", "|0|1|2");
    expect(lines).toEqual(["|Deaths||", "|age|Men|Men", "|age|2020|2021", "|0|1|2"]);
  });

  test("a heading alone in its row is copied if it is not in the first column", async () => {
    expect((await merged(["B1:C1"], "|Men", "age|2020|2021")).lines[0]).toBe("|Men|Men");
  });

  test("a copied number is listed in the rows that received it, and keeps its unit", async () => {
    const rows = [...rowsOf("age|rate"), [0, { value: 0.5, format: 9 }], [1]];
    const { records } = await readCells(xlsx({ A: { rows, merges: ["B2:B3"] } }));
    expect(records.slice(1)).toEqual([
      { line: 2, cells: ["0", "0.5"], shown: { 1: "50%" } },
      { line: 3, cells: ["1", "0.5"], shown: { 1: "50%" }, spread: ["0.5"] },
    ]);
  });

  test("cells that are merged only to be larger make no second row or column", async () => {
    const { lines } = await merged(["A1:B1", "A2:B3", "C2:C3"], "age||count", "0||7", "", "1||8");
    expect(lines).toEqual(["age||count", "0||7", "1||8"]);
  });

  test("a value that a merge covers is not read", async () => {
    expect((await merged(["A1:A2"], "M|1", "D|2")).lines).toEqual(["M|1", "M|2"]);
  });
});

describe("errors and formulas", () => {
  const NEVER = "a formula that was never calculated";
  const UNCALCULATED = '<calcPr fullCalcOnLoad="1"/>';
  const results = async (settings, ...values) =>
    (await readCells(xlsx({ A: [[0, ...values.map((value) => ({ formula: "1/2", value }))]] }, settings))).lines[0];

  test.each(["#REF!", "#DIV/0!", "#N/A"])("%s is a broken cell that knows its address", async (value) => {
    expect((await readCells(xlsx({ A: [[], [1, { value, type: "e" }]] }))).lines).toEqual([`1|⟦B2: ${value}⟧`]);
  });

  test("a formula with no stored result is broken", async () => {
    expect(await results("", undefined, "")).toBe(`0|⟦B1: ${NEVER}⟧|⟦C1: ${NEVER}⟧`);
  });

  test("zeros are broken where every formula has one and the workbook asks to be calculated", async () => {
    expect(await results(UNCALCULATED, 0, 0)).toBe(`0|⟦B1: ${NEVER}⟧|⟦C1: ${NEVER}⟧`);
  });

  test("so are the other cells of an array formula", async () => {
    const xml = '<row><c><f t="array" ref="A1:A2">B1:B2</f><v>0</v></c></row><row><c><v>0</v></c></row>';
    const { lines } = await readCells(
      withData(xml, { "xl/workbook.xml": xlsxParts({ A: [] }, UNCALCULATED)["xl/workbook.xml"] }),
    );
    expect(lines).toEqual([`⟦A1: ${NEVER}⟧`, `⟦A2: ${NEVER}⟧`]);
  });

  test("a calculated zero, or empty text, is read as it is", async () => {
    expect(await results('<calcPr calcId="191029"/>', 0, 0)).toBe("0|0|0");
    expect(await results(UNCALCULATED, 0, 0.5)).toBe("0|0|0.5");
    expect((await readCells(xlsx({ A: [[{ formula: "T(1)", type: "str", value: "" }, 1]] }))).lines).toEqual(["|1"]);
  });
});

describe("hidden parts", () => {
  const old = { rows: rowsOf("age|rate", "0|0.9"), hidden: true };

  test("a hidden sheet is left out, with a note, unless it is named", async () => {
    const book = xlsx({ Old: old, New: RATES });
    const { raw, notes } = await readCells(book);
    expect(raw.sheets.map(({ name }) => name)).toEqual(["New"]);
    expect(notes).toContain('"Old"');
    for (const sheet of ["old", 1]) expect((await readCells(book, { sheet })).lines).toEqual(["age|rate", "0|0.9"]);
  });

  test("a hidden sheet is read if it has the only table", async () => {
    const path = folderWith({ a: xlsx({ Cover: [["Our rates"]], Old: old }) })("a");
    expect((await readPath(path)).lines).toEqual(["0,0.9"]);
  });

  test("hidden rows and columns are read and named, unless they are empty", async () => {
    const { lines, warnings, notes } = await readCells(
      xlsx({ A: { rows: [...RATES, []], hiddenRows: [2, 3, 4], hiddenColumns: [2, 3] } }),
    );
    expect(lines).toEqual(RATE_LINES);
    expect(warnings).toContain('t:2: sheet "A" hides rows 2 to 3,');
    expect(notes).toContain("hides column B,");
  });
});

describe("ways to write a workbook", () => {
  test("strings may be shared, in runs, escaped or in CDATA, and a phonetic guide is left out", async () => {
    const strings = `<sst><si><r><t xml:space="preserve">Men </t></r>\n<r><rPr><b/></rPr><t>&amp; boys</t></r></si><si/>
      <si><t>東京</t><rPh><t>トウキョウ</t></rPh></si><si><t>a_x000D_b_x005F_x000D_</t></si></sst>`;
    const shared = [0, 1, 2, 3].map((at) => `<c t="s"><v>${at}</v></c>`).join("");
    const others = '<c t="inlineStr"><is><t><![CDATA[<1]]></t></is></c><c t="b"><v>1</v></c><c t="b"><v>0</v></c>';
    const { lines } = await readCells(withData(`<row>${shared}${others}</row>`, { "xl/sharedStrings.xml": strings }));
    expect(lines).toEqual(["Men & boys||東京|a\rb_x000D_|<1|true|false"]);
  });

  test("a row or a cell with no address follows the one before", async () => {
    const xml = '<row r="3"><c r="B3"><v>1</v></c><c/><c><v>2</v></c></row><row><c><v>3</v></c></row>';
    expect((await readCells(withData(xml))).records).toEqual([
      { line: 3, cells: ["", "1", "", "2"] },
      { line: 4, cells: ["3", "", "", ""] },
    ]);
  });

  test("prefixes, the strict namespaces and absolute paths change nothing", async () => {
    const strict = (xml) =>
      xml
        .replace(/<(\/?)(?=\w)/g, "<$1x:")
        .replaceAll("xmlns=", "xmlns:x=")
        .replaceAll("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
        .replaceAll("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
        .replace('Target="', 'Target="/xl/');
    const parts = Object.entries(xlsxParts({ A: RATES })).map(([path, xml]) => [path, strict(xml)]);
    expect((await readCells(zip(Object.fromEntries(parts)))).lines).toEqual(RATE_LINES);
  });

  test("an archive in the zip64 form is read", async () => {
    /** Little-endian fields, each given as its bytes and its value. */
    const fields = (...pairs) =>
      Buffer.concat(pairs.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)));
    const [files, directory, ELSEWHERE] = [[], [], 0xffffffff];
    for (const [path, xml] of Object.entries(xlsxParts({ A: RATES }))) {
      const [name, data, offset] = [Buffer.from(path), Buffer.from(xml), Buffer.concat(files).length];
      const sizes = fields(
        [2, 45],
        [8, 0],
        [4, crc32(data)],
        [4, ELSEWHERE],
        [4, ELSEWHERE],
        [2, name.length],
        [2, 20],
      );
      const extra = fields([2, 1], [2, 16], [8, data.length], [8, data.length]);
      files.push(fields([4, 0x04034b50]), sizes, name, extra, data);
      directory.push(fields([4, 0x02014b50], [2, 45]), sizes, fields([2, 0], [8, 0], [4, offset]), name, extra);
    }
    const [start, size] = [files, directory].map((parts) => Buffer.concat(parts).length);
    const end = fields(
      ...[
        [4, 0x06064b50],
        [8, 44],
        [2, 45],
        [2, 45],
        [8, 0],
        [8, 3],
        [8, 3],
        [8, size],
        [8, start],
      ],
      ...[
        [4, 0x07064b50],
        [4, 0],
        [8, start + size],
        [4, 1],
      ],
      ...[
        [4, 0x06054b50],
        [4, 0],
        [4, ELSEWHERE],
        [4, ELSEWHERE],
        [4, ELSEWHERE],
        [2, 0],
      ],
    );
    expect((await readCells(Buffer.concat([...files, ...directory, end]))).lines).toEqual(RATE_LINES);
  });

  test("a line that a web server added to the end is ignored", async () => {
    expect((await readCells(Buffer.concat([xlsx({ A: RATES }), Buffer.from("\r\n")]))).lines).toEqual(RATE_LINES);
  });
});

describe("damage", () => {
  const book = Buffer.from(zip(xlsxParts({ A: RATES }), { level: 0 }));

  test("a workbook that is cut short, or has any one byte changed, is refused or gives the same cells", async () => {
    for (let at = 4; at < book.length; at++) {
      const { lines, errors } = await readCells(book.with(at, book[at] ^ 1));
      if (errors === "") expect(lines).toEqual(RATE_LINES);
      if (at % 50 === 0) expect((await readCells(book.subarray(0, at))).errors).toContain("damaged or cut short");
    }
  });

  test.each([
    '<row><c t="s"><v>7</v></c></row>',
    '<row><c s="7"><v>1</v></c></row>',
    '<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>',
    "<row><c><v>1</c></row>",
    "<row><c t=s><v>0</v></c></row>",
    "<!-- never closed",
  ])("a sheet that holds %s is refused", async (xml) => {
    expect((await readCells(withData(xml))).errors).toContain("not a sound .xlsx workbook");
  });
});
