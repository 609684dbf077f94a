import { parseBound } from "../bounds.js";
import { parseNumber } from "../cells.js";
import type { Table } from "../table.js";
import { csvNumber } from "../write/write-csv.js";
import type { ReadContext } from "./read-context.js";

const SUMMARY = "To set rates from it, use a model schedule; otherwise name the file that has rates by age.";

/** What a file can hold: its name in a message, the column of its values, and what to do with it instead. */
export const CONTENTS = {
  death: { words: "death rates", value: "rate", use: "Name it under `rates.death`." },
  birth: { words: "birth rates", value: "rate", use: "Name it under `rates.birth`." },
  emigration: { words: "emigration rates", value: "rate", use: "Name it under `rates.emigration`." },
  transitions: { words: "rates between states", value: "rate", use: "Name it under `rates`, for its dimension." },
  population: { words: "a population by age", value: "count", use: "Name it under `population.table`." },
  people: { words: "a list of people", value: "born", use: "Name it under `population.people`." },
  immigration: { words: "a list of immigrants", value: "born", use: "Name it under `immigration`." },
  netMigration: { words: "net migration by age", value: "count", use: "Name it under `netMigration`." },
  sexRatio: { words: "the sex ratio at birth", value: "sexRatio", use: "Name it under `sexRatio`." },
  tfr: {
    words: "only the TFR",
    value: "tfr",
    use: `${SUMMARY} The UN's TFR goes beside its age pattern: { file: percentASFR.txt, tfr: tfr.txt }.`,
  },
  e0: { words: "only life expectancy", value: "e0", use: SUMMARY },
  pattern: {
    words: "only the age pattern of fertility, in percent",
    value: "percent",
    use: "Name the TFR beside it, as in `tfr: [tfr.txt, tfrprojMed.txt]`, or with --tfr.",
  },
  totalMigration: {
    words: "total net migration",
    value: "count",
    use: "Name it under `netMigration`.",
  },
} as const;

export const SEXES: Readonly<Record<string, string>> = { F: "female", M: "male" };

/** Whose numbers a title or a file's name says they are. */
export type Whose = "female" | "male" | "both sexes";

/** The sex that a title or a file's name gives. A text that names both is about both. */
export function sexIn(text: string): Whose | undefined {
  const [female, male] = [/(?<![a-z])(females?|women)(?![a-z])/i, /(?<![a-z])(males?|men)(?![a-z])/i].map((word) =>
    word.test(text),
  );
  if (female !== male) return female ? "female" : "male";
  return female || /both.sexes/i.test(text) ? "both sexes" : undefined;
}

export type Content = keyof typeof CONTENTS;

/** One number of a file, in our units. It is NaN where the file marks it as missing. */
export interface Figure {
  readonly line: number;
  /** The cells that say what it is about, such as `year`, `sex` and `age`. */
  readonly of: Readonly<Record<string, string>>;
  readonly value: number;
}

export interface Reading {
  readonly content: Content;
  readonly table: Table;
}

const GROUPED_BY_POINTS = /^-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;

/** A publisher's number, or NaN for its mark of a missing one. */
export function figureIn(text: string, line: number, context: ReadContext): number {
  if (/^(|\.|\.\.\.|…|:|NA)$/.test(text)) return Number.NaN;
  const { decimal, decimalComma } = context.query;
  if (decimalComma && GROUPED_BY_POINTS.test(text) && (decimal || parseNumber(text) === undefined)) {
    return Number(text.replaceAll(".", "").replace(",", "."));
  }
  // The UN groups thousands with spaces.
  const value =
    parseNumber(text) ?? parseNumber(text.replace(/(?<=\d)\s(?=\d{3}\b)/g, "").replace(",", decimalComma ? "." : ","));
  // Counts with a comma before three digits may as well be thousands, which `decimal: comma` would make fractions.
  const fix = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)
    ? "Use the file as it was downloaded, or save it with decimal points and no commas between thousands."
    : "Use the file as it was downloaded, or say `decimal: comma` if it has decimal commas.";
  return value ?? context.refuse(`cannot read "${text}" as a number`, fix, line);
}

/** A number of single people. In a file saved with semicolons, 31.250 may be a spreadsheet's 31,250. */
export function headcountIn(text: string, line: number, context: ReadContext): number {
  const { decimal, decimalComma } = context.query;
  if (decimalComma && !decimal && GROUPED_BY_POINTS.test(text) && parseNumber(text) !== undefined) {
    const fix = "Say `decimal: comma` if points part the thousands, or else `decimal: point`.";
    context.refuse(`"${text}" may be a fraction or thousands of people`, fix, line);
  }
  return figureIn(text, line, context);
}

/** Refuses a year that is none, such as the 2.020 of a spreadsheet that has grouped its digits. */
function checkYears(figures: readonly Figure[], context: ReadContext): void {
  for (const [year, line] of new Map(figures.map(({ of, line }) => [of.year, line]))) {
    if (year === undefined || (parseBound(year, "year") && !/^\d\.\d{3}$/.test(year))) continue;
    context.refuse(`cannot read year "${year}"`, "Write it in plain digits, as in 2020.", line);
  }
}

/** Splits figures into schedules: those that differ only in age, in the file's order. */
export function schedules<Item extends Pick<Figure, "of">>(figures: readonly Item[]): Item[][] {
  const found = new Map<string, Item[]>();
  for (const figure of figures) {
    const key = JSON.stringify({ ...figure.of, age: "" });
    const schedule = found.get(key);
    if (schedule) schedule.push(figure);
    else found.set(key, [figure]);
  }
  return [...found.values()];
}

/** Leaves out the schedules that have no number at all. One that has only some is refused. */
function complete(figures: readonly Figure[], context: ReadContext): Figure[] {
  return schedules(figures).flatMap((schedule) => {
    const missing = schedule.filter(({ value }) => Number.isNaN(value));
    if (missing.length === 0) return schedule;
    const { line, of } = missing[0];
    if (missing.length < schedule.length) {
      const fix = "Fill it in, or choose other years with `where`.";
      context.refuse(`the number for ${Object.entries(of).flat().join(" ")} is missing`, fix, line);
    }
    context.note("years that have no numbers are left out");
    return [];
  });
}

/** The figures as a tidy table. */
export function tidy(content: Content, given: readonly Figure[], context: ReadContext): Reading {
  const figures = complete(context.inChosenYears(given), context);
  if (figures.length === 0) context.refuse("the chosen rows have no numbers", "Choose others with `where`.");
  checkYears(figures, context);
  const keys = [...new Set(figures.flatMap(({ of }) => Object.keys(of)))];
  const rows = figures.map(({ line, of, value }) => ({
    line,
    cells: [...keys.map((key) => of[key] ?? ""), csvNumber(value)],
  }));
  return { content, table: { file: context.file, columns: [...keys, CONTENTS[content].value], rows } };
}

export function scaled(figures: readonly Figure[], factor: (of: Figure["of"]) => number): Figure[] {
  return figures.map((figure) => ({ ...figure, value: figure.value * factor(figure.of) }));
}
