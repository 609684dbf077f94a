import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { folderWith, load } from "../support/loading.js";
import { xlsx } from "../support/xlsx.js";

const FOLDER = new URL("../../rates/", import.meta.url);
const KINDS = { mortality: "death", fertility: "birth", "marital-polygyny": "marital" };
const SYNONYMS = { sex: "Gender", age: "Age group", year: "Period", rate: "Hazard", count: "N", from: "Origin" };

const joined = (rows, mark = ",", end = "\n") => rows.map((cells) => cells.join(mark) + end).join("");
const changed = ([header, ...rows], name, change) => [
  header,
  ...rows.map((cells, row) => cells.map((cell, at) => (header[at] === name && cell ? change(cell, row) : cell))),
];

function aligned(rows, pad) {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((cells) => cells[at].length)));
  return joined(
    rows.map((cells) => cells.map((cell, at) => cell[pad](widths[at]))),
    "  ",
  );
}

/** Undefined where the rows do not fill a grid. */
function across([header, ...rows], name) {
  const at = header.indexOf(name);
  const labels = [...new Set(rows.map((cells) => cells[at]))];
  const lines = new Map();
  for (const cells of rows) {
    const key = cells.slice(0, -1).toSpliced(at, 1);
    if (!lines.has(`${key}`)) lines.set(`${key}`, [...key, ...labels.map(() => "")]);
    lines.get(`${key}`)[key.length + labels.indexOf(cells[at])] = cells.at(-1);
  }
  if (at < 0 || labels.includes("") || lines.size * labels.length !== rows.length) return undefined;
  return joined([[...header.slice(0, -1).toSpliced(at, 1), ...labels], ...lines.values()]);
}

/** Single years of age written out, and the last of them left plain. */
function ages(rows, write) {
  const given = new Set(rows.slice(1).map((cells) => cells[rows[0].indexOf("age")]));
  if (rows[0].includes("to")) return undefined;
  const lows = [...given].map(Number).sort((a, b) => a - b);
  const label = (age) => {
    const next = lows[lows.indexOf(Number(age)) + 1];
    return next === undefined ? age : write(Number(age), next);
  };
  return joined(changed(rows, "age", label));
}

const WAYS = {
  "tabs in UTF-16": (rows) => Buffer.from(`\uFEFF${joined(rows, "\t", "\r\n")}`, "utf16le"),
  "big-endian UTF-16 with no mark": (rows) => Buffer.from(joined(rows), "utf16le").swap16(),
  "a Windows code page": (rows) => Buffer.from(`S\xe9n\xe9gal \x96 2020\n${joined(rows)}`, "latin1"),
  "text aligned left": (rows) => aligned(rows, "padEnd"),
  "text aligned right": (rows) => aligned(rows, "padStart"),
  "a workbook": (rows) =>
    xlsx({
      About: [["Notes"]],
      Data: [
        ["A title"],
        [],
        ...rows.map((cells) => cells.map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell))),
      ],
    }),
  "semicolons and decimal commas": (rows) => joined(rows, ";").replaceAll(".", ","),
  "titles, blank rows and footnotes": (rows) =>
    `Table 2, by age\n,,\n${joined(rows, ",", "\n\n")}Source: a survey, 2019\n* Provisional\n`,
  "R's row names": (rows) => joined(rows.map((cells, row) => [`"${row || ""}"`, ...cells.map((cell) => cell || "NA")])),
  capitals: (rows) => joined(rows).toUpperCase(),
  synonyms: ([header, ...rows]) => joined([header.map((name) => SYNONYMS[name] ?? name), ...rows]),
  "other words for the sexes": (rows) =>
    joined(
      changed(rows, "sex", (sex, row) => (sex === "male" ? ["M", "Male", "Men"] : ["F", "Female", "Women"])[row % 3]),
    ),
  "ranges with an en dash": (rows) => ages(rows, (low, next) => (next === 1 ? "<1" : `${low}–${next - 1}`)),
  "half-open intervals": (rows) => ages(rows, (low, next) => `"[${low},${next})"`),
  "ages across": (rows) => across(rows, "age"),
  "years across": (rows) => across(rows, "year"),
  "sexes across": (rows) => across(rows, "sex"),
  "years as typed dates": (rows) => joined(changed(rows, "year", (year) => `1 Jan ${year}`)),
};

/** The order of rows, and so of cases and founders, follows the file. */
const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();

test.each(readdirSync(FOLDER).filter((file) => /^(?!mexico-).*\.csv$/.test(file)))(
  "%s gives the same inputs however it is saved",
  async (file) => {
    const all = readFileSync(new URL(file, FOLDER), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    // The first few periods stand for the others, which keeps the test quick.
    const year = all[0].indexOf("year");
    const years = [...new Set(all.map((cells) => cells[year]))].slice(0, 5);
    const rows = all.filter((cells) => years.includes(cells[year]));
    const topic = file.slice(file.indexOf("-") + 1, -4);
    const name = KINDS[topic] ?? topic;
    const states = rows[0].includes("to")
      ? { [name]: [...new Set(rows.slice(1).flatMap((cells) => cells.slice(0, 2)))] }
      : {};
    const inputsOf = async (content) => {
      const path = folderWith({ table: content })("table");
      const keys = name === "population" ? { population: { table: path } } : { rates: { [name]: path } };
      const { founders, rates } = (await load({ start: 1980, states, ...keys })).inputs;
      return sorted(name === "population" ? founders : rates[name].cases);
    };
    const clean = await inputsOf(joined(rows));
    expect(clean.length).toBeGreaterThan(0);
    for (const [way, save] of Object.entries(WAYS)) {
      const content = save(rows);
      if (content !== undefined) expect(await inputsOf(content), way).toEqual(clean);
    }
  },
);

test("a series gives the same inputs however it is saved", async () => {
  const rows = readFileSync(new URL("mexico-home-wage.csv", FOLDER), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const yearsOf = async (content) => {
    const wage = folderWith({ table: content })("table");
    return (await loadScenario({ extends: "mexico-circular", home: { wage } })).inputs.years;
  };
  const clean = await yearsOf(joined(rows));
  for (const [way, save] of Object.entries(WAYS)) {
    const content = save(rows);
    if (content !== undefined) expect(await yearsOf(content), way).toEqual(clean);
  }
  await expect(yearsOf("Period,value\n1,3000\n2,3100\n")).rejects.toThrow("year");
  await expect(yearsOf("year,value\n1980-07-01,3000\n")).rejects.toThrow('"1980-07-01"');
});
