import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { inputReader } from "../../src/scenario/input-reader.js";
import { Findings } from "../../src/tables/problems.js";
import { readPath } from "../support/layouts.js";
import { folderWith } from "../support/loading.js";
import { readCells } from "../support/raw.js";
import { xlsx } from "../support/xlsx.js";

// With these limits, a file of a few kilobytes is large, and one of 200 places is too large to read whole.
vi.mock("../../src/tables/limits.js", async (original) => ({
  ...(await original()),
  LARGE_FILE_BYTES: 500,
  MAX_FILE_BYTES: 40_000,
  MAX_STREAMED_BYTES: 2_000_000,
}));

const AGES = [0, 1, 5, 10, 15];
const names = (count) =>
  Array.from({ length: count }, (_, at) => ({ 7: "Côte d'Ivoire", 9: "Mali" })[at] ?? `Land ${at}`);
const rate = (place, year, age) => (1000 * place + 20 * (year - 2020) + age + 1) / 1e6;
const read = (content, where) => readPath(folderWith({ "female.dat": content })("female.dat"), { where });
const rates = ({ rows }) => rows.map((row) => Number(row.rate));
const expected = (place, ...years) => years.flatMap((year) => AGES.map((age) => rate(place, year, age)));
const csv = (rows) => rows.map((cells) => `${cells.join(",")}\r\n`).join("");

function unWorkbook(count) {
  const headings = ["Index", "Variant", "Region, subregion, country or area *", "Location code", "ISO3 Alpha-code"];
  const sheet = (variant, year) => [
    ["United Nations"],
    ["File MORT/07-3: Abridged life table, for females"],
    [...headings, "Year", "Age (x)", "Central death rate m(x,n)"],
    ...names(count).flatMap((name, at) =>
      AGES.map((age) => [1, variant, name, at, at === 9 ? "MLI" : "", year, age, rate(at, year, age)]),
    ),
  ];
  const NOTES = [
    ["Location", "Note"],
    ["", 1, "x"],
  ];
  return xlsx({ Estimates: sheet("Estimates", 2023), "Medium variant": sheet("Medium", 2024), NOTES });
}

const general = (count) => [
  ["country", "age", "rate"],
  ...AGES.flatMap((age) => names(count).map((name, at) => [name, age, rate(at, 2020, age)])),
];

describe("a UN workbook that is too large to read whole", () => {
  const book = unWorkbook(60);

  test.each([
    [{ country: "mali" }, 9],
    [{ country: "MLI", variant: "Medium" }, 9],
    [{ LocID: "009" }, 9],
    [{ country: "Cote d’Ivoire" }, 7],
    [{ country: "Land 0" }, 0],
  ])("gives the estimates and the projection for %j", async (where, place) => {
    expect(rates(await read(book, where))).toEqual(expected(place, 2023, 2024));
  });

  test("is refused without a place, and is read with the Fix's", async () => {
    const { errors } = await read(book, { variant: "Medium" });
    const [, country] = /the workbook unpacks to.*`where: \{ country: (\w+) \}`/s.exec(errors);
    expect(rates(await read(book, { variant: "Medium", country }))).toEqual(expected(9, 2023, 2024));
  });

  test("offers the nearest name for a misspelt country, which is then read", async () => {
    const [, country] = /no country "Mail".*Did you mean "(.+)"/s.exec((await read(book, { country: "Mail" })).errors);
    expect(rates(await read(book, { country }))).toEqual(expected(9, 2023, 2024));
  });
});

describe("a large text file", () => {
  test("in gzip is refused without a place, and is read with the Fix's", async () => {
    const file = gzipSync(csv(general(600)));
    const [, country] = /unpacks to over.*`where: \{ country: (\w+) \}`/s.exec((await read(file, {})).errors);
    const { rows, warnings, notes } = await read(file, { country });
    expect([rates({ rows }), warnings]).toEqual([expected(9, 2020), ""]);
    expect(notes).toContain("places other than Mali are passed over");
  });

  test("is refused once it has unpacked past the limit for one place", async () => {
    const endless = gzipSync(csv(general(10)) + "Land 3,0,0.1\n".repeat(200_000));
    expect((await read(endless, { country: "Mali" })).errors).toContain("the limit even for one place");
  });

  test("keeps its titles, its footnotes, whole places only, and its lines' numbers", async () => {
    const lines = ["Rates per 1000,,", "country,age,rate", "A,0,1", "A,1,1", ...Array(80).fill('"B, or ""b""",0,2')];
    lines.push('"C,\nor c",0,3', "", '"C,\nor c",1,4', '"B, or ""b""",1,2', "Source:,our own,", "Provisional,,");
    const { records } = await readCells(lines.join("\n"), { where: { country: "C, or c" } });
    expect(records.map(({ line, cells }) => `${line} ${cells[0]}`)).toEqual([
      ...["1 Rates per 1000", "2 country", "3 A", "4 A"],
      ...["85 C,\nor c", "88 C,\nor c", "91 Source:", "92 Provisional"],
    ]);
  });

  test("finds a place by the name of its code, and in a column that is renamed", async () => {
    const lines = ["AT", "DE", "FR"].flatMap((code) => Array(40).fill(`${code},0,1`));
    const options = { where: { country: "France" }, columns: { Staat: "country" } };
    const { lines: kept } = await readCells(["Staat,age,rate", ...lines].join("\n"), options);
    expect([...new Set(kept)]).toEqual(["Staat|age|rate", "AT|0|1", "FR|0|1"]);
  });

  test("gives each of a scenario's sources its own place", async () => {
    const path = folderWith({ "a.csv": csv(general(20)) })("a.csv");
    const reader = inputReader({ value: path, place: { file: "s.yaml" }, folder: "." }, new Findings(), new Map());
    for (const country of ["Mali", "Land 12", "Mali"]) {
      const { sheets } = await reader.raw([], { where: { country } }, []);
      expect(sheets[0].records.filter(({ cells }) => cells[0] === country)).toHaveLength(AGES.length);
    }
  });
});

describe("where leaving rows out could change a result", () => {
  test.each([
    ["a row for any place", [["", 20, 0.5]]],
    ["a total", [["Total", 20, 0.5]]],
    ["a row with a cell too many", [["Land 3", 20, 0, 5]]],
  ])("a file with %s is read whole", async (_, more) => {
    const rows = [...general(20), ...more];
    expect((await readCells(csv(rows), { where: { country: "Mali" } })).lines).toHaveLength(rows.length);
  });

  test("a rate for any place still reaches the chosen one", async () => {
    const file = csv([...general(20), ["", 20, 0.5]]);
    expect(rates(await read(file, { country: "Mali" }))).toEqual([...expected(9, 2020), 0.5]);
  });

  test("a file that is also too large is refused with the reason, and is read once it is cut down", async () => {
    const rows = [...general(600), ["", 20, 0.5]];
    const { errors } = await read(gzipSync(csv(rows)), { country: "Mali" });
    expect(errors).toMatch(/line 3002 is not of one named place. Keep only the countries/);
    const cut = csv(rows.filter(([name]) => !name.startsWith("Land")));
    expect(rates(await read(cut, { country: "Mali" }))).toEqual([...expected(9, 2020), 0.5]);
  });

  test("a key that is no place filters nothing", async () => {
    expect((await readCells(csv(general(20)), { where: { age: 5 } })).lines).toHaveLength(101);
  });

  test("a value that is merged down from another place's row is kept", async () => {
    const rows = ["A", "A", "B", "B", "C", "C"].map((name, at) => [at === 0 ? 2020 : at === 3 ? 2021 : "", name, at]);
    const book = xlsx({ A: { rows: [["year", "country", "rate"], ...rows], merges: ["A2:A4", "A5:A7"] } });
    expect((await readCells(book, { where: { country: "C" } })).lines.slice(-2)).toEqual(["2021|C|4", "2021|C|5"]);
  });
});
