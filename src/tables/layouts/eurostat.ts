import type { RawFile } from "../files/raw-file.js";
import { deathRates, fromProbabilities, warnOfSkippedYears } from "./death-rates.js";
import { type Figure, figureIn, type Reading, SEXES, schedules, tidy } from "./figures.js";
import { baseName, Grid } from "./grid.js";
import { countryName, PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

const NATIVE_HEADER = /^"?\w+(,\w+)*\\(TIME_PERIOD|time)"?\s*\t/;
/** Where Eurostat's codes are not ISO's. FX is France without its overseas departments. */
const OWN_NAMES = new Map(Object.entries({ EL: "Greece", UK: "United Kingdom", FX: "Metropolitan France" }));

/** A series of one file: a row of the native TSV, or one value of SDMX-CSV. */
interface Series {
  readonly line: number;
  readonly keys: Readonly<Record<string, string>>;
  readonly values: () => readonly (readonly [year: string, text: string])[];
}

const sdmxGrid = (raw: RawFile): Grid | undefined =>
  Grid.find(raw.sheets[0]?.records.slice(0, 1) ?? [], (grid) =>
    grid.has("DATAFLOW", "geo", "TIME_PERIOD", "OBS_VALUE"),
  );

function seriesOf(raw: RawFile): Series[] {
  if (sdmxGrid(raw)) {
    const grid = Grid.find(raw.sheets[0].records, () => true) as Grid;
    const [year, value] = [grid.cell("TIME_PERIOD"), grid.cell("OBS_VALUE")];
    const names = grid.headings.slice(0, grid.find("TIME_PERIOD"));
    return grid.rows.map((row) => ({
      line: row.line,
      // With labels, a key is written "FR:France".
      keys: Object.fromEntries(names.map((name, at) => [name, at === 0 ? row.cells[0] : row.cells[at]?.split(":")[0]])),
      values: () => [[year(row), value(row)]],
    }));
  }
  const [header, ...lines] = (raw.text ?? "").replaceAll('"', "").split("\n");
  const [first, ...years] = header.split("\t").map((cell) => cell.trim());
  const names = first.split("\\")[0].split(",");
  return lines.flatMap((text, index): Series[] => {
    if (text.trim() === "") return [];
    const keys = text.split("\t", 1)[0].split(",");
    const values: Series["values"] = () => {
      const cells = text.split("\t");
      return years.map((year, at) => [year, cells[at + 1]?.trim() ?? ""]);
    };
    return [{ line: index + 2, keys: Object.fromEntries(names.map((name, at) => [name, keys[at]?.trim()])), values }];
  });
}

/** The ages that a code such as Y15, Y15-19, Y_LT1 or Y_GE85 covers. Totals and unknown ages have none. */
function agesOf(code: string): { low: number; high: number } | undefined {
  const [, form, first, last] = /^Y(_LT|_GE)?(\d+)(?:-(\d+))?$/.exec(code) ?? [];
  if (first === undefined) return undefined;
  if (form === "_LT") return { low: 0, high: Number(first) };
  return { low: Number(first), high: form === "_GE" ? Infinity : Number(last ?? first) + 1 };
}

/** Covers each age once, by the narrowest groups that leave no hole where a wider one has a number. */
function finestAges(schedule: readonly Figure[], openWidth: number): Figure[] {
  const known = schedule.filter(({ value }) => !Number.isNaN(value));
  const groups = known.flatMap((figure) => {
    const ages = agesOf(figure.of.age);
    return ages ? [{ figure, ...ages }] : [];
  });
  const top = Math.max(...groups.map(({ high }) => high).filter(Number.isFinite));
  const open = known.find(({ of }) => of.age === "Y_OPEN");
  if (open && groups.length > 0) groups.push({ figure: open, low: top, high: Infinity });
  let kept: typeof groups = [];
  for (const group of groups.sort((a, b) => a.high - a.low - (b.high - b.low) || b.low - a.low)) {
    const within = kept.filter(({ low, high }) => low < group.high && high > group.low);
    let reached = group.low;
    for (const { low, high } of within.sort((a, b) => a.low - b.low)) if (low <= reached) reached = high;
    const straddles = within.some(({ low, high }) => low < group.low || high > group.high);
    if (reached < group.high && !straddles) kept = [...kept.filter((other) => !within.includes(other)), group];
  }
  return kept
    .sort((a, b) => a.low - b.low)
    .map(({ figure, low, high }) => {
      const end = high < Infinity ? high : low + openWidth;
      return { ...figure, of: { ...figure.of, age: end === Infinity ? `${low}+` : `${low}-${end - 1}` } };
    })
    .map((figure, at, all) => {
      // A single year is written plainly, unless a hole or the table's end would stretch it.
      const [low, last] = figure.of.age.split("-").map(Number);
      const isPlain = low === last && Number.parseFloat(all[at + 1]?.of.age) === low + 1;
      return isPlain ? { ...figure, of: { ...figure.of, age: `${low}` } } : figure;
    });
}

/** Tables of people, deaths and births share their keys, so only the data set's code tells them apart. */
function subject({ keys }: Series, context: ReadContext): "death" | "birth" | "population" {
  const code = /(?:demo|proj|migr|cens)_\w+/i
    .exec(`${keys.DATAFLOW ?? ""} ${baseName(context.file)}`)?.[0]
    .toLowerCase();
  const { kind } = context.query;
  if (keys.age !== undefined) {
    if (keys.indic_de !== undefined && keys.sex !== undefined && (!code || /life/.test(code))) return "death";
    if (code && /frate/.test(code)) return "birth";
    if (code && /pjan|_d2jan|^proj_\d+np(?![a-z])/.test(code)) return "population";
    if (!code && (kind === "birth" || kind === "population")) return kind;
  }
  return context.refuse(
    code
      ? `Eurostat's ${code} is not a table of rates or people by age`
      : "nothing says which Eurostat data set this is",
    "Use demo_frate, demo_mlifetable or demo_pjan, and keep its code in the file's name.",
  );
}

function read(raw: RawFile, context: ReadContext): Reading {
  let series = context.choose(
    PLACE,
    seriesOf(raw),
    ({ keys }) => [keys.geo],
    ([geo]) => OWN_NAMES.get(geo) ?? countryName(geo),
  );
  const holds = subject(series[0], context);
  const prefer = (key: string, code: string): void => {
    const found = series.filter(({ keys }) => keys[key] === code);
    if (found.length === 0 || context.keysFor({ key, plural: key }).length > 0) return;
    if (found.length < series.length) context.note(`${key}: ${code}`);
    series = found;
  };
  prefer("agedef", "COMPLET");
  prefer("indic_de", "DEATHRATE");
  prefer("indic_de", "PROBDEATH");
  for (const key of Object.keys(series[0].keys).filter((key) => !["geo", "age", "sex"].includes(key))) {
    series = context.choose({ key, plural: `values of ${key}` }, series, ({ keys }) => [keys[key] ?? ""]);
  }
  const { indic_de: indicator, agedef, unit } = series[0].keys;
  if (holds === "death" && indicator !== "DEATHRATE" && indicator !== "PROBDEATH") {
    context.refuse(`${indicator} is not a death rate`, "Download DEATHRATE or PROBDEATH.");
  }
  if (holds !== "death" && unit !== undefined && !["NR", "PER"].includes(unit)) {
    context.refuse(`the unit ${unit} is not a plain number`, "Download the table with the unit NR.");
  }
  if (agedef === "REACH")
    context.warn("ages reached in the year are read as completed ages, which is half a year late");
  const isOfOneSex = ({ keys }: Pick<Series, "keys">): boolean => Object.hasOwn(SEXES, keys.sex);
  if (series.some(isOfOneSex)) series = series.filter(isOfOneSex);

  const given = series.flatMap(({ line, keys, values }) =>
    values().map(([year, text]): Figure => {
      const [, number, flags] = /^(.*?)\s*([a-z]*)$/.exec(text) as RegExpExecArray;
      if (flags !== "") context.note("flags after values, such as p for provisional, are ignored");
      const of = { year, ...(isOfOneSex({ keys }) && { sex: SEXES[keys.sex] }), age: keys.age };
      return { line, of, value: figureIn(number, line, context) };
    }),
  );
  context.note("the finest ages are read; totals, wider groups and years with no numbers are left out");
  if (given.some(({ of, value }) => of.age === "UNK" && value > 0)) context.warn("people of unknown age are left out");
  // Eurostat's own TFR counts the open group five times.
  if (holds === "birth" && given.some(({ of }) => of.age.startsWith("Y_GE"))) {
    context.note("the open last age group is five years wide, as in Eurostat's TFR");
  }
  const byYear = schedules(context.inChosenYears(given)).sort((a, b) => Number(a[0].of.year) - Number(b[0].of.year));
  const figures = byYear.flatMap((schedule) => {
    const ages = finestAges(schedule, holds === "birth" ? 5 : Infinity);
    const hole = ages.find(({ of }, at) => at > 0 && Number.parseFloat(of.age) > endOf(ages[at - 1].of.age));
    if (hole) context.warn(`${hole.of.year} has no numbers for some ages below ${hole.of.age}`, undefined, hole.line);
    return ages;
  });
  if (holds === "population") {
    context.note("populations are those of 1 January");
    return tidy(holds, figures, context);
  }
  const reading =
    holds === "birth"
      ? tidy(holds, figures, context)
      : deathRates(indicator === "PROBDEATH" ? fromProbabilities(figures, context) : figures, context);
  warnOfSkippedYears(reading, context);
  return reading;
}

function endOf(age: string): number {
  return Number(age.split("-").at(-1)) + 1;
}

/** Eurostat's native TSV, and its SDMX-CSV. */
export const eurostat: Publication = {
  name: "Eurostat",
  recognises: (raw) => NATIVE_HEADER.test(raw.text?.slice(0, 500) ?? "") || sdmxGrid(raw) !== undefined,
  read,
};
