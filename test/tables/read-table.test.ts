import fc from "fast-check";
import { expect, test } from "vitest";
import { readRaw } from "../../src/tables/files/read-raw.js";
import { Findings } from "../../src/tables/problems.js";
import { fileRequest } from "../../src/tables/read-file.js";
import { readTable } from "../../src/tables/read-table.js";
import { readTableFile } from "../support/layouts.js";
import { causes, folderWith, load } from "../support/loading.js";
import { xlsx } from "../support/xlsx.js";

async function read(content, options = {}, kind = "death", dimensions = []) {
  const findings = new Findings();
  const table = await readTableFile(folderWith({ "t.csv": content })("t.csv"), kind, options, findings, dimensions);
  const text = table && [table.columns, ...table.rows.map(({ cells }) => cells)].join(" ");
  return { table, text, ...findings };
}

test("a byte order mark, mixed line ends, padding and blank lines leave cells and line numbers true", async () => {
  const { table, errors } = await read('\uFEFF"age", rate,\r\n\r\n 0 , 0.1,\n,,\r"1",0.2\r\n');
  expect(errors).toEqual([]);
  expect(table.columns).toEqual(["age", "rate"]);
  expect(table.rows).toEqual([
    { line: 3, cells: ["0", "0.1"] },
    { line: 5, cells: ["1", "0.2"] },
  ]);
});

test.each([
  ["age;rate\n0;0,1\n5;1,234\n", "death", "age,rate 0,0.1 5,1.234"],
  ["sep=;\nAge group;mx\n0;1e-3\n", "death", "age,rate 0,1e-3"],
  ["age,rate,Remarks\n０,０.１,low\n", "death", "age,rate 0,0.1"],
  ["age rate\n0 0,1\n5 0,2\n", "death", "age,rate 0,0.1 5,0.2"],
  ["Death rates by age and sex\n\nage rate\n0 0.1\n5 0.2\n\nSource: a census\n", "death", "age,rate 0,0.1 5,0.2"],
  ['"age" "rate"\n"1" 0 0.1\n"2" 5 0.2\n', "death", "age,rate 0,0.1 5,0.2"],
  ['"","age","rate"\n"7",0,0.1\n"9",5,0.2\n', "death", "age,rate 0,0.1 5,0.2"],
  ["sex     year  rate\nWomen         0.1\nMen     2000  0.2\n", "death", "sex,year,rate female,,0.1 male,2000,0.2"],
  ["age,rate\nUnder 1,1\n1 to 4 years,1\n[5,10),1\n10 and over,1\n", "death", "age,rate <1,1 1-4,1 [5,10),1 10+,1"],
  ["Age,Female,Male,Total\n0,0.1,0.3,0.2\n", "death", "age,sex,rate 0,female,0.1 0,male,0.3"],
  ["sex,age,rate\nBoth sexes,0,0.1\n", "death", "sex,age,rate ,0,0.1"],
  [",2000,2005\n0,0.1,0.2\n5,0.3,0.4\n", "death", "age,year,rate 0,2000,0.1 0,2005,0.2 5,2000,0.3 5,2005,0.4"],
  ["year,X15.19,X20.\n2000,0.1,0.2\n", "birth", "year,age,rate 2000,15-19,0.1 2000,20+,0.2"],
  ['age,"ASFR (per 1,000 women)"\n15-19,4.7\n', "birth", "age,rate 15-19,0.0047"],
  ["Deaths per 100 000\nage,rate\n0,1.2\n", "death", "age,rate 0,0.000012"],
  ["sex,age,count\nF,0,12\nNote: in thousands\n", "population", "sex,age,count female,0,12000"],
  ["sex,age,Population (thousands)\nF,0,1.001\n", "population", "sex,age,population female,0,1001"],
  [
    'sex,age,n\nF,0,"1,200"\nF,5,"1,000,000"\nTotal,,"1,001,200"\n',
    "population",
    "sex,age,count female,0,1200 female,5,1000000",
  ],
  ["sex;age;count\nF;0;1 200\nF;5;3.400,5\n", "population", "sex,age,count female,0,1200 female,5,3400.5"],
  ["Gender,DOB\nF,03/02/1980\nM,21/07/1975\n", "people", "sex,born female,1980-02-03 male,1975-07-21"],
  ['sex,born\nF,"Feb 3rd, 1980"\nM,21jul1975\n', "people", "sex,born female,1980-02-03 male,1975-07-21"],
])("%j needs no option as a %s table", async (content, kind, expected) => {
  expect(await read(content, {}, kind)).toMatchObject({ errors: [], text: expected });
});

test.each([
  ["sex;age;count\nF;0;1.234\n", "population", { decimal: "comma" }, "sex,age,count female,0,1234"],
  ['sex,age,count\nF,0,"1,234"\n', "population", { decimal: "point" }, "sex,age,count female,0,1234"],
  ["sex,born\nF,03/02/1980\n", "people", { dates: "mdy" }, "sex,born female,1980-03-02"],
  ["sex,age\n1,20\n2,30\n", "people", { sexCodes: { male: 1, female: 2 } }, "sex,age male,20 female,30"],
  ["age,rate\n4-Jan,1\n2024-09-05,1\nOct-14,1\n", "death", { ageDates: "ranges" }, "age,rate 1-4,1 5-9,1 10-14,1"],
  ["Time,rate\n0,1\n", "birth", { columns: { Time: "duration" } }, "duration,rate 0,1"],
  ["age,0,1\n15,0.1,0.2\n", "birth", { across: "parity" }, "age,parity,rate 15,0,0.1 15,1,0.2"],
  ["age,hazard,mx\n0,1,2\n", "death", { columns: { hazard: "ignore" } }, "age,rate 0,2"],
  ["sex,age,rate\nF,0,1\nTotal,0,2\n", "death", { where: { sex: "total" } }, "age,rate 0,2"],
  [
    xlsx({
      A: [
        ["age", "rate"],
        [0, 1],
      ],
      B: [
        ["age", "rate"],
        [0, 2],
      ],
    }),
    "death",
    { sheet: "B" },
    "age,rate 0,2",
  ],
])("ambiguous table %# is refused with the key that settles it", async (content, kind, options, expected) => {
  expect((await read(content, {}, kind)).errors[0].fix).toContain(`\`${Object.keys(options)[0]}`);
  expect(await read(content, options, kind)).toMatchObject({ errors: [], text: expected });
});

test.each([
  ["age,rate\n", undefined, "no rows"],
  ["0,0.1\n5,0.2\n", 1, "no header"],
  ["age,age\n0,1\n", 1, "two columns"],
  ["age,rate\n0,0.1\n1,0,2\n", 3, "this row has 3"],
  ["age,rate\n0,0,1\n5,0,2\n", 2, "this row has 3"],
  ['age,rate\n0,0.1\n"1,0.2\n2,0.3\n', 3, "quotation mark"],
  ["age;rate\n0;0.1\n5;0,2\n", 3, "decimal point"],
  ["year,rate\n13/01/2000,1\n01/13/2001,1\n", 3, "day first"],
  ["year,rate\n13/01/99,1\n", 2, "no century"],
  ["0,0.1\nage,rate\n5,0.2\n", 1, "looks like data"],
  ["age,qx\n0,1.2\n1,0.1\n", 2, "from 0 to 1"],
  ["age,probability\n0-4,0.1\n", 1, "one year or for 5"],
  ["%PDF-1.4", undefined, "a PDF"],
  ["PK\x03\x04 cut short", undefined, "not a sound"],
])("%j is refused at line %s with: %s", async (text, line, cause) => {
  const [error] = (await read(text)).errors;
  expect([error.line, error.cause]).toEqual([line, expect.stringContaining(cause)]);
});

test.each([
  ["sex,age,rate\nF,0,0.1\n", "M,5"],
  ["sex,age,rate\nF,0,0.1\n", "fem"],
  ["age,rate\n0,0.1\n", "85 years and over"],
  ["age,rate\n0,0.1\n", "5;0.2"],
  ["age,rate\n0,0.1\n", "5 0.2"],
  ["from,to,age,rate\na,b,0,0.1\n", "b;a;5;0.2"],
  ["from,to,age,rate\na,b,0,0.1\n", "b a 5 0.2"],
  ["from,to,age,rate\na,b,0,0.1\n", "never been married,b,5"],
  ["from,to,age,rate\nnotes,b,0,0.1\n", "source,b,5,0.2"],
])("after %j, the last line %j is never dropped as a footnote", async (start, last) => {
  const { table, errors } = await read(start + last, {}, "dimension");
  expect(table.rows.length + errors.length).toBe(2);
});

test("what is left out is noted with its line", async () => {
  const { notes } = await read("Table 4\nage,rate\n0,0.1\n\n1) Provisional, 2020\n");
  expect(notes).toMatchObject([
    { line: 1, cause: expect.stringContaining("Table 4") },
    { line: 5, cause: expect.stringContaining("Provisional") },
  ]);
});

test("a total that its parts do not reach gets a warning", async () => {
  const { text, warnings } = await read("sex,age,count\nF,0,100\nF,5,100\nF,All ages,300\n", {}, "population");
  expect(text).toBe("sex,age,count female,0,100 female,5,100");
  expect(causes(warnings)).toMatch(/is 300.*add up to 200/);
});

test("rates from probabilities give the same survival over each age group", async () => {
  const { table } = await read("x,nqx,ex\n0,0.05,50\n1,0.2,51\n5,1,40\n");
  const [infant, child, last] = table.rows.map(({ cells }) => Number(cells[1]));
  expect(Math.exp(-infant)).toBeCloseTo(0.95, 12);
  expect(Math.exp(-4 * child)).toBeCloseTo(0.8, 12);
  expect(last).toBe(1 / 40);
});

test("a dimension keeps a name that is a synonym, and states match exactly before they match in any case", async () => {
  const dimensions = [{ name: "origin", values: ["a", "A", "Urban", "NA", "Total"] }];
  const { text } = await read("Origin,rate\nA,1\na,2\nURBAN,3\nNA,4\nTotal,5\n", {}, "death", dimensions);
  expect(text).toBe("origin,rate A,1 a,2 Urban,3 NA,4 Total,5");
});

test("the scenario's states settle a code page, and otherwise the reading gets a warning", async () => {
  const bytes = Buffer.from("place,rate\n\xe6\xe5\xed,1\n", "latin1");
  const known = await load({
    allow: ["life-expectancy"],
    states: { place: ["жен"] },
    rates: { death: folderWith({ t: bytes })("t") },
  });
  expect(known.warnings).toEqual([]);
  expect((await read(bytes)).warnings).toMatchObject([{ line: 2, fix: expect.stringContaining("`encoding") }]);
  expect(await read(bytes, { encoding: "windows-1251" })).toMatchObject({ warnings: [], text: "place,rate жен,1" });
});

test("any text gives a table with full rows, or a reason why not", async () => {
  const unit = fc.constantFrom(...'a1,,\n\n\r" ;\t#.', "age", "rate", "qx", "sex", "F", "Total", "2000");
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 30 }), async (text) => {
    const findings = new Findings();
    const open = () => readRaw(Buffer.from(text), "t", {}, findings);
    const table = await readTable({ ...fileRequest("t", { kind: "death" }, {}, findings), open }, findings);
    return table ? table.rows.every(({ cells }) => cells.length === table.columns.length) : findings.errors.length > 0;
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});
