// From probabilities of moving between states to rates. The moves compete, and one can follow another within the
// interval, so no probability can be converted alone.
import { groupBy, sumOf } from "../../../engine/collections.js";
import { brief } from "../../cells.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import type { Meaning } from "../units/decide.js";
import { probabilityIn } from "./life-table-rates.js";
import { matrixExp, matrixLog } from "./matrix-log.js";

/** Published probabilities are rounded, so a smaller gap between them and those that the rates give is not reported. */
const ROUNDING = 0.001;
const FIRST_MOVES = "If each is the chance that this is the first move made, add `values: firstMoves`.";

interface Move {
  readonly row: Row;
  readonly from: string;
  readonly to: string;
  readonly chance: number;
}

/** Moves that bear on each other must be given for the same groups, or they could not be put side by side. */
function checkAligned(table: Table, keys: readonly string[], reading: TableReading): void {
  for (const name of keys.filter((key) => key !== "to")) {
    const cells = new Set(table.rows.map(column(table, name)));
    const isClock = name === "age" || name === "year" || name === "duration";
    const spans = isClock
      ? schedulesOf(table, keys, name)
          .flat()
          .map(({ low, high }) => `${low} ${high}`)
      : [];
    const distinct = [...new Set(spans)].map((span) => span.split(" ").map(Number)).sort((a, b) => a[0] - b[0]);
    const overlaps = distinct.some(([low], at) => at > 0 && low < distinct[at - 1][1]);
    if (overlaps || (cells.has("") && (cells.size > 1 || name === "from"))) {
      const fix = `Give every move for the same groups of ${name}, with no cell empty, or give rates.`;
      reading.refuse(`probabilities of moves depend on each other, and these differ in their \`${name}\``, fix);
    }
  }
}

/** Competing risks: the chance of any move gives their total rate, which the moves share as they do that chance. */
function firstMoveRates(moves: readonly Move[], reading: TableReading): number[] {
  const byOrigin = groupBy(moves, ({ from }) => from);
  return moves.map(({ row, from, chance }) => {
    const leaving = sumOf(byOrigin.get(from) ?? [], (move) => move.chance);
    if (leaving >= 1 - 1e-12) {
      const fix = "They must add up to less than 1. For a change that is certain at some age, use `atAge`.";
      reading.refuse(`the probabilities of leaving ${from || "a state"} add up to ${brief(leaving)}`, fix, row);
    }
    return chance === 0 ? 0 : (-Math.log1p(-leaving) * chance) / leaving;
  });
}

/** The rates under which each probability is that of being in the state at the end. `gap` is their largest miss. */
function markovRates(moves: readonly Move[], reading: TableReading): { rates: number[]; gap: number } {
  const states = [...new Set(moves.flatMap(({ from, to }) => [from, to]))];
  const cells = moves.map(({ from, to }) => [states.indexOf(from), states.indexOf(to)]);
  const matrixOf = (values: readonly number[], rowSum: number): number[][] => {
    const matrix = states.map(() => states.map(() => 0));
    for (const [at, [from, to]] of cells.entries()) matrix[from][to] = values[at];
    return matrix.map((row, from) => row.with(from, rowSum - sumOf(row, (value) => value)));
  };
  const chances = matrixOf(
    moves.map(({ chance }) => chance),
    1,
  );
  const logarithm = matrixLog(chances);
  if (logarithm === undefined) {
    reading.refuse(
      "no constant rates give these probabilities of being in each state at the end",
      `${FIRST_MOVES} Otherwise give rates.`,
      moves[0].row,
    );
  }
  // A negative rate is set to 0, as in Israel, Rosenthal and Wei (2001).
  const rates = cells.map(([from, to], at) => (moves[at].chance === 0 ? 0 : Math.max(0, logarithm[from][to])));
  const given = matrixExp(matrixOf(rates, 0));
  return {
    rates,
    gap: Math.max(
      ...chances.map((row, from) => Math.max(...row.map((chance, to) => Math.abs(chance - given[from][to])))),
    ),
  };
}

/** The table with the probabilities in its column `rate` turned into rates. */
export function ratesFromTransitions(table: Table, { over }: Meaning, reading: TableReading): Table {
  const [from, to, cell] = ["from", "to", "rate"].map((name) => column(table, name));
  const keys = keyColumns(table, reading.describing);
  const origins = new Set(table.rows.map(from));
  const hasChains = table.rows.some((row) => origins.has(to(row)));
  const isMarkov = hasChains && reading.request.options.values !== "firstMoves" && !table.columns.includes("duration");
  const compete = (rows: readonly Row[]): boolean => new Set(rows.map(to)).size > 1;
  for (const rows of isMarkov || origins.has("") ? [table.rows] : groupBy(table.rows, from).values()) {
    if (isMarkov || compete(rows)) checkAligned({ ...table, rows }, keys, reading);
  }
  const widths = new Map(
    over === "ageGroup"
      ? schedulesOf(table, keys).flatMap((own) => own.map((group) => [group.row, widthOf(group)] as const))
      : [],
  );

  const rates = new Map<Row, number>();
  let worst = { gap: 0, row: table.rows[0] };
  for (const rows of casesOf(
    table,
    keys.filter((key) => key !== "from" && key !== "to"),
  )) {
    const moves = rows
      .map((row): Move => ({ row, from: from(row), to: to(row), chance: probabilityIn(cell(row), row, reading) }))
      .filter(({ chance }) => !Number.isNaN(chance));
    const first = firstMoveRates(moves, reading);
    const found = isMarkov && moves.length > 0 ? markovRates(moves, reading) : { rates: first, gap: 0 };
    if (found.gap > worst.gap) worst = { gap: found.gap, row: rows[0] };
    for (const [at, { row }] of moves.entries()) {
      const years = over === "ageGroup" ? (widths.get(row) ?? Infinity) : over;
      if (years === Infinity)
        reading.refuse(
          "this probability's age group has no end",
          "Give it a last age, or say how long it runs, as in `over: year`.",
          row,
        );
      rates.set(row, found.rates[at] / years);
    }
  }
  reading.note(
    isMarkov
      ? "each probability is that of being in the state at the end, so the rates are the matrix's logarithm"
      : "each probability is that of a first move, and the moves out of one state compete",
  );
  if (worst.gap > ROUNDING) {
    const cause = `no constant rates give exactly these probabilities, since one move can follow another; the nearest miss by up to ${brief(worst.gap)}`;
    reading.warn(cause, FIRST_MOVES, worst.row);
  }
  const index = table.columns.indexOf("rate");
  const rows = table.rows.map((row) =>
    rates.has(row) ? { ...row, cells: row.cells.with(index, String(rates.get(row))) } : row,
  );
  return { ...table, rows };
}
