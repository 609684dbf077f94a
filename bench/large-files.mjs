// Peak memory of `lifecourse rates` for one country of files as large as the UN's: `node bench/large-files.mjs`.
// The files are made up, in the layouts of World Population Prospects 2024. `--keep FOLDER` writes them there.
import { spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { strToU8, Zip, ZipDeflate } from "fflate";
import { CLI, inScratchFolder } from "./measure.mjs";

const PEAK = new URL("peak-memory.mjs", import.meta.url).href;
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const AGES = range(0, 100);
const CHOSEN = 77;

/** A Gompertz rate that differs by place, year and age, so that a row from the wrong one would show. */
const deathRate = (place, year, age) =>
  Number((0.00005 * (1 + place / 500) * (1 - (year - 1950) / 400) * Math.exp(0.09 * age)).toPrecision(6));

/** Each sheet has just under Excel's limit of 1,048,576 rows. */
function writeWorkbook(path) {
  const sheets = [
    ["Estimates", "Estimates", range(1950, 2023)],
    ["Medium variant", "Medium", range(2024, 2100)],
  ];
  const headings = [
    ...["Index", "Variant", "Region, subregion, country or area *", "Notes", "Location code", "ISO3 Alpha-code"],
    ...["ISO2 Alpha-code", "SDMX code**", "Type", "Parent code", "Year", "Age (x)", "Age interval (n)"],
    ...["Central death rate m(x,n)", "Probability of dying q(x,n)", "Probability of surviving p(x,n)"],
    ...["Number of survivors l(x)", "Number of deaths d(x,n)", "Expectation of life e(x)"],
  ];
  const strings = new Map();
  const cell = (value, address) => {
    if (value === "") return `<c r="${address}" s="0"/>`;
    if (typeof value === "number") return `<c r="${address}" s="1"><v>${value}</v></c>`;
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c r="${address}" s="0" t="s"><v>${strings.get(value)}</v></c>`;
  };
  const row = (line, values) =>
    `<row r="${line}">${values.map((value, at) => cell(value, String.fromCharCode(65 + at) + line)).join("")}</row>`;

  const file = openSync(path, "w");
  const zip = new Zip((_, chunk) => writeSync(file, chunk));
  let unpacked = 0;
  const add = (name, texts) => {
    const part = new ZipDeflate(name, { level: 1 });
    zip.add(part);
    for (const text of texts) {
      unpacked += text.length;
      part.push(strToU8(text));
    }
    part.push(new Uint8Array(), true);
  };
  function* sheetXml(variant, years) {
    const title = "File MORT/06-3: Single age life table up to age 100, for females, by region, 1950-2100";
    const banner = { 5: "United Nations", 6: "Population Division", 9: "World Population Prospects 2024", 10: title };
    yield `<worksheet ${MAIN}><sheetData>`;
    for (const [line, text] of Object.entries(banner)) yield row(line, [text]);
    yield row(17, headings);
    let line = 17;
    for (const place of range(1, 130)) {
      const labels = [variant, `Place ${place}`, "", place, `P${place}`, "", place, "Country/Area", 900];
      for (const year of years) {
        const rows = AGES.map((age) => {
          const mx = deathRate(place, year, age);
          const others = [mx / (1 + mx / 2), 1 - mx, 1e5 * Math.exp(-11 * mx), 9e4 * mx, 101 - age - mx];
          const rounded = others.map((value) => Number(value.toPrecision(5)));
          return row(++line, [line - 17, ...labels, year, age, 1, mx, ...rounded]);
        });
        yield rows.join("");
      }
    }
    yield `</sheetData><mergeCells><mergeCell ref="A5:S5"/></mergeCells></worksheet>`;
  }
  for (const [at, [, variant, years]] of sheets.entries()) add(`xl/sheet${at}.xml`, sheetXml(variant, years));
  const listed = sheets.map(([name], at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`);
  const links = sheets.map(
    (_, at) => `<Relationship Id="r${at}" Type="${RELATIONS}/worksheet" Target="sheet${at}.xml"/>`,
  );
  add("xl/workbook.xml", [`<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>`, ...listed, "</sheets></workbook>"]);
  add("xl/_rels/workbook.xml.rels", ["<Relationships>", ...links, "</Relationships>"]);
  add("xl/sharedStrings.xml", ["<sst>", ...[...strings.keys()].map((text) => `<si><t>${text}</t></si>`), "</sst>"]);
  add("xl/styles.xml", ['<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="2"/></cellXfs></styleSheet>']);
  zip.end();
  closeSync(file);
  return unpacked;
}

function writeBulkFile(path) {
  const file = openSync(path, "w");
  let unpacked = 0;
  const write = (text) => {
    unpacked += text.length;
    writeSync(file, gzipSync(text, { level: 1 }));
  };
  write("SortOrder,LocID,Notes,ISO3_code,LocTypeName,Location,VarID,Variant,Time,MidPeriod,Sex,AgeGrp,mx,qx,px\n");
  for (const place of range(1, 550)) {
    const labels = `${place},${place},,P${place},Country/Area,Place ${place},2,Medium`;
    const lines = range(1950, 2100).flatMap((year) =>
      AGES.map((age) => {
        const mx = deathRate(place, year, age);
        return `${labels},${year},${year}.5,Female,${age},${mx},${(mx / (1 + mx / 2)).toFixed(8)},${(1 - mx).toFixed(8)}\n`;
      }),
    );
    write(lines.join(""));
  }
  closeSync(file);
  return unpacked;
}

function measure(folder, name, write) {
  const path = join(folder, name);
  const unpacked = write(path);
  const command = ["--import", PEAK, CLI, "rates", path, "--where", `country=Place ${CHOSEN}`, "--quiet"];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`lifecourse rates ${name} failed:\n${stderr}`);
  const lines = stdout.trimEnd().split("\n");
  const peak = Number(lines.pop());
  const rows = parse(lines.join("\n"), { columns: true });
  const isRight = ({ year, age, rate }) => Number(rate) === deathRate(CHOSEN, Number(year), Number.parseInt(age, 10));
  if (rows.length !== 151 * AGES.length || !rows.every(isRight)) throw new Error(`${name} gave the wrong rates.`);
  const [stored, whole, memory] = [statSync(path).size, unpacked, peak].map((bytes) => Math.round(bytes / 1e6));
  console.log(`${name}: ${stored} MB, ${whole} MB unpacked; ${rows.length} rates, all right; peak memory ${memory} MB`);
}

function measureBoth(folder) {
  mkdirSync(folder, { recursive: true });
  measure(folder, "life-table.xlsx", writeWorkbook);
  measure(folder, "life-table.csv.gz", writeBulkFile);
}

const { keep } = parseArgs({ options: { keep: { type: "string" } } }).values;
if (keep) measureBoth(keep);
else inScratchFolder(measureBoth);
