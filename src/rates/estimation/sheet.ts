import { COMPUTABLE, isComputable, parseNumber, parseTime } from "../../tables/cells.js";
import { plainDates } from "../../tables/meaning/cells/dates.js";
import { plainNumbers } from "../../tables/meaning/cells/numbers.js";
import { columnNamer, headingKey } from "../../tables/meaning/words/headings.js";
import { isMissing, sexWord } from "../../tables/meaning/words/labels.js";
import { suggest } from "../../tables/nearest.js";
import type { Findings } from "../../tables/problems.js";
import { mapColumn } from "../../tables/reshape.js";
import type { ReadOptions } from "../../tables/source-schema.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../../tables/table.js";
import type { Episode } from "./episodes.js";
import { usualSpellings } from "./spellings.js";
import { inYears, type TimeUnit } from "./time-units.js";

/** One way of writing event histories down. */
export interface EpisodeLayout {
  /** Whether it holds several processes, of which `--event` chooses one. */
  readonly hasEvents?: boolean;
  /** Whether people type its states into `from` and `to`, and so may spell one in several ways. */
  readonly hasTypedStates?: boolean;
  /** The headings of its own columns of times. */
  readonly times?: RegExp;
  readonly matches: (sheet: EpisodeSheet) => boolean;
  readonly read: (sheet: EpisodeSheet, event: string | undefined) => Episode[];
}

export interface SheetOptions extends Pick<ReadOptions, "dates" | "decimal"> {
  readonly time?: TimeUnit;
  /** The columns that episodes must carry. */
  readonly traits: readonly string[];
  /** Between commas and in a workbook, a point is a decimal point. */
  readonly impliesPoint: boolean;
}

type Mend = (text: string) => string;

const ourName = columnNamer({ kind: "episodes", dimensions: [] });
const isDate = (text: string): boolean => text.length === 10 && text[4] === "-" && text[7] === "-";

/** A table of event histories, with its columns found by name and its cells read as times, weights and traits. */
export class EpisodeSheet {
  readonly file: string;
  readonly columns: readonly string[];
  readonly unit: TimeUnit | undefined;
  /** The transitions that the layout lists as possible. */
  readonly destinations = new Map<string, Set<string>>();
  /** For each column, a map from the spellings in the file to the one that replaces them. */
  readonly spellings = new Map<string, ReadonlyMap<string, string>>();

  constructor(
    private table: Table,
    private readonly options: SheetOptions,
    readonly findings: Findings,
  ) {
    this.file = table.file;
    this.columns = table.columns;
    this.unit = options.time;
  }

  get rows(): readonly Row[] {
    return this.table.rows;
  }

  /** The heading of a column: the name itself, or else in another case, or else a synonym. */
  heading(name: string): string | undefined {
    if (this.columns.includes(name)) return name;
    const alike = this.columns.filter((heading) => headingKey(heading) === headingKey(name));
    const found = alike.length > 0 ? alike : this.columns.filter((heading) => ourName(heading) === name);
    if (found.length > 1) {
      const cause = `the columns ${found.join(" and ")} could each be \`${name}\``;
      this.findings.errors.push({ ...placeOfTable(this.table), cause, fix: `Name the right one \`${name}\`.` });
      this.findings.throwErrors();
    }
    return found[0];
  }

  has(name: string): boolean {
    return this.heading(name) !== undefined;
  }

  cell(name: string): (row: Row) => string {
    return column(this.table, this.heading(name) ?? name);
  }

  refuse(row: Row, cause: string, fix: string): void {
    this.findings.errors.push({ ...placeOfRow(this.table, row), cause, fix });
  }

  /** Stops unless these columns are there, and those asked for. */
  require(...names: string[]): void {
    const place = placeOfTable(this.table);
    const absent = names.filter((name) => !this.has(name));
    if (absent.length > 0) {
      const cause = `the table has no column ${absent.map((name) => `\`${name}\``).join(" or ")}`;
      const fix = `Episodes have the columns id,born,start,stop,from,to. These are: ${this.columns.slice(0, 30).join(", ")}.`;
      this.findings.errors.push({ ...place, cause, fix });
    }
    for (const name of this.options.traits.filter((name) => !this.has(name))) {
      this.findings.errors.push({ ...place, cause: `there is no column "${name}"`, fix: suggest(name, this.columns) });
    }
    if (absent.length > 0 || this.options.traits.some((name) => !this.has(name))) this.findings.throwErrors();
  }

  /** Rewrites times and weights as plain numbers and ISO dates, or stops where they could be read in two ways. */
  standardise(more: RegExp | undefined): void {
    const { options, findings } = this;
    const headings = (...names: string[]): string[] => names.flatMap((name) => this.heading(name) ?? []);
    const times = [...headings("born", "start", "stop", "since"), ...this.columns.filter((name) => more?.test(name))];
    const numbers = [...times, ...headings("weight")];
    const unusual = numbers.some((name) => {
      const cell = column(this.table, name);
      return this.rows.some((row) => !/^(\d+(\.\d+)?|\d{4}-\d\d-\d\d|NA|)$/.test(cell(row)));
    });
    if (!unusual && options.impliesPoint && options.decimal === undefined) return;
    const dated = plainDates(this.table, times, { options }, findings);
    const plain = dated && plainNumbers(dated, numbers, { options }, findings, options.impliesPoint);
    if (plain) this.table = plain;
    else findings.throwErrors();
  }

  /** Gives each value of these columns one spelling, where it has several that differ only in capitals or spaces. */
  unifySpellings(...names: string[]): void {
    const headings = names.flatMap((name) => this.heading(name) ?? []);
    const usual = usualSpellings(this.table, headings, this.findings);
    if (usual.size === 0) return;
    for (const name of names) this.spellings.set(name, usual);
    for (const heading of headings) this.table = mapColumn(this.table, heading, (cell) => usual.get(cell) ?? cell);
  }

  holdsDates(name: string): boolean {
    return this.rows.map(this.cell(name)).some(isDate);
  }

  /** Reads a column of times in years. NaN once it has been reported. */
  time(name: string, mend?: Mend): (row: Row) => number {
    const cell = this.textOfTime(name, mend);
    const { unit } = this;
    const heading = this.heading(name);
    return (row) => {
      const text = cell(row);
      const dated = isDate(text);
      const value = dated ? parseTime(text) : parseNumber(text);
      const expected = unit === undefined || unit === "years" || dated === (unit === "dates");
      if (value !== undefined && expected) return dated ? value : inYears(value, unit ?? "years");
      if (isMissing(text)) {
        const fix =
          name === "stop" ? "Give an open episode the time of the last observation." : "Give it, or remove the row.";
        this.refuse(row, `${heading} is missing`, fix);
      } else if (value !== undefined) {
        this.refuse(
          row,
          `${heading} "${text}" does not suit --time ${unit}`,
          "Write every time in one unit, and name that.",
        );
      } else this.refuse(row, `cannot read ${heading} "${text}"`, "Write a number, or a real date such as 1975-07-01.");
      return Number.NaN;
    };
  }

  /** Makes episodes, taking from the row whatever every layout has in common. */
  episodes(mend?: Mend): (row: Row, start: number, stop: number, from: string, to: string) => Episode {
    const [id, weightCell, sinceCell] = ["id", "weight", "since"].map((name) => this.cell(name));
    const [hasId, hasBorn, weighted] = ["id", "born", "weight"].map((name) => this.has(name));
    const [born, since] = [this.time("born", mend), this.time("since", mend)];
    const origin = this.textOfTime(hasBorn ? "born" : "start", mend);
    const traits = this.options.traits.map((name) => this.trait(name));
    const none: string[] = [];
    return (row, start, stop, from, to) => {
      const weight = weighted ? (parseNumber(weightCell(row)) ?? Number.NaN) : 1;
      if (!(weight >= 0)) {
        const cause = weight < 0 ? `the weight ${weight} is negative` : `cannot read the weight "${weightCell(row)}"`;
        this.refuse(row, cause, "Give a number that is 0 or more; 0 leaves the episode out.");
      } else if (!isComputable(weight)) this.refuse(row, `the weight ${weight} cannot be computed with`, COMPUTABLE);
      if (hasId && id(row) === "") this.refuse(row, "the id is empty", "Give each row its person's id.");
      return {
        line: row.line,
        person: id(row) || `on line ${row.line}`,
        born: hasBorn ? born(row) : Number.NaN,
        start,
        stop,
        from,
        to,
        weight,
        since: isMissing(sinceCell(row)) ? undefined : since(row),
        dated: isDate(origin(row)),
        traits: traits.length === 0 ? none : traits.map((trait) => trait(row)),
      };
    };
  }

  private textOfTime(name: string, mend?: Mend): (row: Row) => string {
    const cell = this.cell(name);
    if (mend) return (row) => mend(cell(row));
    return this.unit === "dates" ? (row) => cell(row).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3") : cell;
  }

  /** Sex is written as a run reads it. */
  private trait(name: string): (row: Row) => string {
    const cell = this.cell(name);
    if (ourName(name) !== "sex") return cell;
    const words = new Map([...new Set(this.rows.map(cell))].map((text) => [text, sexWord(text) ?? text]));
    return (row) => words.get(cell(row)) as string;
  }
}
