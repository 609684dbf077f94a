// Rows of a dimension's table that have `after` in place of `rate`: moves that come a set time after a state is entered.
import { groupBy } from "../engine/collections.js";
import type { Dimension } from "../engine/dimensions.js";
import { type Formula, number } from "../engine/formulas/formula.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { parseNumber } from "../tables/cells.js";
import { COUNTERS } from "../tables/counters.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import type { Source, SourceTable } from "../tables/read-source.js";
import { withoutColumn } from "../tables/reshape.js";
import { column, mention, placeOfRow, type Row } from "../tables/table.js";
import { covariateNames, findDimension, parseLevels } from "./levels.js";
import type { RateTable } from "./rate-table.js";
import type { ReadFormula } from "./read-rate-rows.js";
import { levelIn } from "./table-parts.js";

const AFTER = "after";
/** Each row is looked at after each of a person's events. */
const MAX_DELAYS = 2000;

/** A move that is made once someone has been in a state for a set time. */
export interface Delay {
  readonly dimension: string;
  /** Positions of the states left and entered. */
  readonly from: number;
  readonly to: number;
  /** The level that sex, country or another dimension must have. */
  readonly when: Readonly<Record<string, number>>;
  /** In years. A plain number is a formula too. */
  readonly after: WrittenFormula;
}

interface DelayContext {
  readonly driven: Dimension;
  readonly dimensions: readonly Dimension[];
  readonly findings: Findings;
  readonly readFormula: ReadFormula;
}

const fixedYears = (formula: Formula): number | undefined => (formula.op === "number" ? formula.value : undefined);

function readYears(text: string, place: Place, { findings, readFormula }: DelayContext): WrittenFormula | undefined {
  const plain = parseNumber(text);
  const written = plain === undefined ? readFormula(text, place) : { text, place, formula: number(plain), names: [] };
  if (written === undefined || (fixedYears(written.formula) ?? 0) >= 0) return written;
  const cause = `\`after\` is ${fixedYears(written.formula)}`;
  return void findings.errors.push({
    ...place,
    cause,
    fix: "Give the years in the state, as a number that is 0 or more.",
  });
}

/** One delay for each state that the row leaves. */
function readDelay(table: SourceTable, row: Row, context: DelayContext): Delay[] {
  const { driven, dimensions, findings } = context;
  const place = placeOfRow(table, row);
  const cell = (name: string): string => column(table, name)(row);
  const before = findings.errors.length;
  const refuse = (problem: Problem): undefined => void findings.errors.push({ ...place, ...problem });
  const levelOf = (heading: string, dimension: Dimension): number | undefined => {
    if (cell(heading) === "") return undefined;
    const levels = parseLevels(cell(heading), dimension.name, dimension);
    return "low" in levels ? levels.low : refuse(levels);
  };
  if (cell("rate") !== "") {
    refuse({ cause: "this row has both `rate` and `after`", fix: "Keep one, or give each a row. They then compete." });
  }
  for (const name of ["age", "year", "duration", ...COUNTERS].filter((one) => cell(one) !== "")) {
    const example =
      name === "duration" ? "" : ` A delay can read it in a formula, as in \`after: "if(${name} < …, 2, 3)"\`.`;
    refuse({ cause: `a row with \`after\` cannot have \`${name}\``, fix: `Leave that cell empty.${example}` });
  }
  const [from, to] = [levelOf("from", driven), levelOf("to", driven)];
  if (cell("to") === "") refuse({ cause: "`to` is empty", fix: `Name the ${driven.name} state that is entered.` });
  if (to !== undefined && from === to) {
    refuse({ cause: `\`from\` and \`to\` are both "${driven.values[to]}"`, fix: "Name two different states." });
  }
  const when = Object.fromEntries(
    covariateNames(dimensions).flatMap((name) => {
      const dimension = name === driven.name ? undefined : findDimension(name, dimensions);
      const level = dimension && levelOf(name, dimension);
      return level === undefined ? [] : [[name, level]];
    }),
  );
  const after = readYears(cell(AFTER), place, context);
  if (findings.errors.length > before || after === undefined || to === undefined) return [];
  const left = from === undefined ? [...driven.values.keys()].filter((state) => state !== to) : [from];
  return left.map((state) => ({ dimension: driven.name, from: state, to, when, after }));
}

/** What must hold for both, or undefined if nobody can meet both. */
function together(a: Delay["when"], b: Delay["when"]): Delay["when"] | undefined {
  return Object.entries(a).every(([name, level]) => (b[name] ?? level) === level) ? { ...a, ...b } : undefined;
}

/** Refuses two rows for one person and move, and two fixed delays of which the longer would be used by nobody. */
function checkOverlaps(delays: readonly Delay[], { driven, findings }: DelayContext): void {
  const isFixed = ({ after }: Delay): boolean => parseNumber(after.text) !== undefined;
  for (const own of groupBy(delays, ({ from }) => from).values()) {
    for (const [at, one] of own.entries()) {
      const other = own
        .slice(0, at)
        .find(
          (earlier) =>
            (earlier.to === one.to || (isFixed(earlier) && isFixed(one))) && together(earlier.when, one.when),
        );
      if (other === undefined) continue;
      findings.errors.push({
        ...one.after.place,
        cause: `this row overlaps ${mention(other.after.place, one.after.place)}: both say when one person leaves ${driven.name} "${driven.values[one.from]}"`,
        fix: "Remove one, or narrow it. An empty cell means any, and the narrower row does not win.",
      });
    }
  }
}

/** Takes the rows with `after` out of a dimension's source. A dimension that is named `after` keeps that column. */
export function splitDelays(source: Source, context: DelayContext): { source: Source; delays: Delay[] } {
  if (findDimension(AFTER, context.dimensions)) return { source, delays: [] };
  const delays: Delay[] = [];
  const tables = source.tables.map((table): SourceTable => {
    if (!table.columns.includes(AFTER)) return table;
    const after = column(table, AFTER);
    for (const row of table.rows.filter(after)) for (const delay of readDelay(table, row, context)) delays.push(delay);
    const rest = withoutColumn({ ...table, rows: table.rows.filter((row) => !after(row)) }, AFTER);
    const needsRate = rest.rows.length === 0 && !rest.columns.includes("rate");
    return needsRate ? { ...rest, columns: [...rest.columns, "rate"] } : rest;
  });
  if (delays.length > MAX_DELAYS) {
    const cause = `${context.driven.name} has ${delays.length} moves with \`after\`; the limit is ${MAX_DELAYS}`;
    const fix = "Give one row a formula that reads a table under `parameters`.";
    context.findings.errors.push({ ...delays[MAX_DELAYS].after.place, cause, fix });
    return { source: { ...source, tables }, delays: [] };
  }
  checkOverlaps(delays, context);
  return { source: { ...source, tables }, delays };
}

/**
 * Refuses states that one person could go round with no move taking longer than 1 / `maxRate` years, where at least one
 * is a delay. A run catches what only formulas or other dimensions' moves could show.
 */
export function checkCycles(
  delays: readonly Delay[],
  table: RateTable,
  maxRate: number,
  { driven, findings }: DelayContext,
): void {
  type Move = Pick<Delay, "from" | "to" | "when">;
  const quick = delays.filter(({ after }) => (fixedYears(after.formula) ?? Infinity) * maxRate < 1);
  if (quick.length === 0) return;
  const atRates = table.cases
    .filter(({ cells }) =>
      cells.some(({ rate, factors, duration }) => !factors && rate > maxRate && duration.low * maxRate < 1),
    )
    .map((one): Move => {
      const levels = table.covariates.flatMap(({ name }, at) => (name === driven.name ? [] : [[name, one.levels[at]]]));
      return { from: levelIn(table, one, driven.name) ?? 0, to: one.to, when: Object.fromEntries(levels) };
    });
  const moves = groupBy<Move, number>([...quick, ...atRates], ({ from }) => from);
  for (const first of quick) {
    // A map's iterator also reaches what is added on the way.
    const reached = new Map([[first.to, { path: [first.from, first.to], when: first.when }]]);
    for (const [state, { path, when }] of reached) {
      for (const move of moves.get(state) ?? []) {
        const both = reached.has(move.to) ? undefined : together(when, move.when);
        if (both) reached.set(move.to, { path: [...path, move.to], when: both });
      }
    }
    const cycle = reached.get(first.from)?.path;
    if (cycle === undefined) continue;
    findings.errors.push({
      ...first.after.place,
      cause: `the ${driven.name} moves round ${cycle.map((state) => driven.values[state]).join(" → ")} take next to no time, so one life could have a flood of events`,
      fix: `Give one of them a delay of at least ${1 / maxRate} years. For shorter ones above 0, raise maxRate.`,
    });
    return;
  }
}
