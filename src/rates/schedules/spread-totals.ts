import { SEX } from "../../engine/dimensions.js";
import { parseNumber } from "../../tables/cells.js";
import type { Findings } from "../../tables/problems.js";
import type { SourceTable } from "../../tables/read-source.js";
import { checkColumns, column, placeOfRow, placeOfTable, type Row, type Table } from "../../tables/table.js";
import { migrantShares } from "./migration.js";

const TOTAL_COLUMNS = ["year", "sex", "count"];

interface Spread {
  /** The sexes that share a total which names none. */
  readonly sexes: readonly string[];
  readonly isNet: boolean;
  /** The share of migrants at each single age, in the period that begins in `year`. */
  shares(sex: string, year: number): readonly number[];
}

/** Migrants a year by sex and single age, from a table of totals. Undefined once the reason has been reported. */
export function spreadTotals(totals: Table, spread: Spread, findings: Findings): SourceTable | undefined {
  const before = findings.errors.length;
  if (totals.columns.includes("age")) {
    const cause = "a schedule's `total` has no ages, and this table does";
    findings.errors.push({ ...placeOfTable(totals), cause, fix: "Name the table in place of the whole schedule." });
    return undefined;
  }
  if (!checkColumns(totals, TOTAL_COLUMNS, [["count"]], findings)) return undefined;
  const [yearOf, sexOf, countOf] = TOTAL_COLUMNS.map((name) => column(totals, name));
  const rows = totals.rows.flatMap((row): Row[] => {
    const count = parseNumber(countOf(row));
    if (count === undefined || (count < 0 && !spread.isNet)) {
      const fix = spread.isNet
        ? "Give arrivals less departures, in people a year."
        : "Give 0 or more, or use `netMigration`.";
      findings.errors.push({ ...placeOfRow(totals, row), cause: `cannot use the total "${countOf(row)}"`, fix });
      return [];
    }
    // A publisher's 2020-2025 stops at 2025, even where no other period shows it.
    const year = totals.layout === undefined ? yearOf(row) : yearOf(row).replace(/^(\d+)-(\d+)$/, "[$1,$2)");
    const own = sexOf(row);
    const isForOther = SEX.values.includes(own) && !spread.sexes.includes(own);
    const sexes = own === "" ? spread.sexes : isForOther ? [] : [own];
    return sexes.flatMap((sex) =>
      spread.shares(sex, Number.parseFloat(yearOf(row))).map((share, age) => ({
        line: row.line,
        file: row.file,
        cells: [sex, year, `${age}-${age}`, String((count * share) / sexes.length)],
      })),
    );
  });
  if (findings.errors.length > before) return undefined;
  return { ...placeOfTable(totals), columns: ["sex", "year", "age", "count"], rows, ageAt: "move" };
}

/** A table of net migration, which gets the ages of the migration schedule if it has only totals by year. */
export function withMigrantAges(table: SourceTable, findings: Findings): SourceTable | undefined {
  const { columns } = table;
  const isTotals =
    ["year", "count"].every((name) => columns.includes(name)) && columns.every((name) => TOTAL_COLUMNS.includes(name));
  if (!isTotals) return table;
  const halves = columns.includes("sex") ? "" : ", and half of them are women";
  findings.warnings.push({
    ...placeOfTable(table),
    cause: `the table has only totals, so the migrants' ages are assumed: they follow the migration schedule${halves}`,
    fix: "Give net migration by sex and age, or accept the schedule, as in `netMigration: { schedule: migration, total: { file: … } }`.",
  });
  const shares = migrantShares();
  return spreadTotals(table, { sexes: SEX.values, isNet: true, shares: () => shares }, findings);
}
