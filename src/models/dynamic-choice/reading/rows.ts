import { readOwnTable } from "../../../tables/own-table.js";
import type { Place } from "../../../tables/problems.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { Headings } from "../../../tables/request.js";
import { column, mention, placeOfRow, placeOfTable } from "../../../tables/table.js";
import type { Given } from "../../model.js";

type Refuse = (cause: string, fix: string) => void;

/** A row whose checks report at its line. */
export interface CheckedRow {
  readonly place: Place;
  text(name: string): string;
  /** An empty cell is 0. */
  number(name: string, least: number, most: number): number;
  year(): number;
  /** Refuses the row if an earlier one had this key. `what` names it in the message. */
  once(key: string, what: string): void;
  readonly refuse: Refuse;
}

interface CheckedTable {
  readonly rows: readonly CheckedRow[];
  readonly refuse: Refuse;
  /** Whether nothing has been refused since the table was read. */
  isSound(): boolean;
}

/** The table under a scenario's `key`. Undefined once the schema or this has reported why it cannot be read. */
export async function readRows(
  given: Given,
  key: string,
  headings: Headings,
  reader: InputReader,
): Promise<CheckedTable | undefined> {
  const table = await readOwnTable(given[key], [key], headings, reader);
  if (!table) return undefined;
  const { errors } = reader.findings;
  const before = errors.length;
  const seen = new Map<string, Place>();
  const rows = table.rows.map((row): CheckedRow => {
    const place = placeOfRow(table, row);
    const refuse: Refuse = (cause, fix) => void errors.push({ ...place, cause, fix });
    const text = (name: string): string => column(table, name)(row);
    return {
      ...{ place, refuse, text },
      number(name, least, most) {
        const value = Number(text(name));
        if (!(value >= least && value <= most)) refuse(`\`${name}\` is ${value}`, rangeFix(least, most));
        return value;
      },
      year() {
        const year = Number(text("year"));
        if (!Number.isInteger(year) || year < 1 || year > 3000) {
          refuse(`${year} is not a calendar year`, "Give a whole year, such as 1995.");
        }
        return year;
      },
      once(name, what) {
        const earlier = seen.get(name);
        if (earlier) refuse(`${what} is given twice, here and at ${mention(earlier, place)}`, "Remove or rename one.");
        else seen.set(name, place);
      },
    };
  });
  const refuse: Refuse = (cause, fix) => void errors.push({ ...placeOfTable(table), cause, fix });
  if (rows.length === 0) return void refuse(`the table of \`${key}\` has no rows`, "Give at least one.");
  return { rows, refuse, isSound: () => errors.length === before };
}

export function rangeFix(least: number, most: number): string {
  const [from, to] = [least, most].map((bound) => bound.toLocaleString("en", { maximumFractionDigits: 4 }));
  return `Give a value from ${from} to ${to}.`;
}
