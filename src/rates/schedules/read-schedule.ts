import { type Dimension, SEX } from "../../engine/dimensions.js";
import { byYear, type Series } from "../../engine/series.js";
import type { Span } from "../../engine/time.js";
import { brief } from "../../tables/cells.js";
import { type InputReader, readSource, type SourceTable } from "../../tables/read-source.js";
import { isMap, isTableOfTotals, type KeyPath } from "../../tables/source-schema.js";
import type { Row } from "../../tables/table.js";
import { takesCauses } from "../deaths/causes.js";
import { unknownState } from "../levels.js";
import type { RateStep } from "../life-table.js";
import { CURVES, type Curve, type Target } from "./curves.js";
import { type ScheduleName, scheduleIssues } from "./settings.js";
import { OutOfReach, singleAges } from "./solve.js";
import { spreadTotals } from "./spread-totals.js";
import { narrowed, whereOf } from "./where.js";

/** Founders' past lives need rates from this many years before the start. */
const LONGEST_PAST = 130;
const NOT_NUMBERS = ["schedule", "sex", "pattern", "from", "to", "cause", "where"];

type Given = Readonly<Record<string, unknown>>;
type Refuse = (key: KeyPath, cause: string, fix: string) => undefined;

interface ScheduleContext {
  readonly dimensions: readonly Dimension[];
  readonly run: Span;
  readonly reader: InputReader;
}

/** What the source at `path` gives: a vital rate, a dimension's rates, those of a user's process, or people a year. */
function useOf(path: KeyPath, dimensions: readonly Dimension[]): keyof typeof CURVES | undefined {
  if (path[0] === "immigration" || path[0] === "netMigration") return path[0];
  if (path[0] !== "rates") return undefined;
  if (path[1] === "return") return "emigration";
  if (path[1] === "death" || path[1] === "birth" || path[1] === "emigration") return path[1];
  return dimensions.some(({ name }) => name === path[1]) ? "dimension" : "event";
}

/** The `from` and `to` of a dimension's schedule. */
function moveOf(given: Given, dimension: Dimension, refuse: Refuse): string[] | undefined {
  const { name, values } = dimension;
  const from = String(given.from ?? values[0]);
  const others = values.filter((state) => state !== from);
  const married = given.schedule === "first-marriage" ? others.find((state) => /^m(arried)?$/i.test(state)) : undefined;
  const usual = married ?? (others.length === 1 ? others[0] : undefined);
  const to = given.to === undefined ? usual : String(given.to);
  for (const [key, state] of Object.entries({ from, to })) {
    if (state === undefined) {
      return refuse(
        [],
        `the schedule does not say which ${name} state is entered`,
        `Add \`to\`: ${others.join(" or ")}.`,
      );
    }
    if (values.includes(state)) continue;
    const { cause, fix = "" } = unknownState(state, dimension);
    return refuse([key], cause, fix);
  }
  if (from === to) return refuse(["to"], `\`from\` and \`to\` are both "${to}"`, "Name two different states.");
  return [from, to as string];
}

/** The years that need rows of their own; none if nothing changes. Counts need every year of the run. */
function yearsOf(paths: readonly Series[], run: Span, isCount: boolean): number[] {
  const named = paths.flatMap((path) => (typeof path === "number" ? [] : Object.keys(path).map(Number)));
  if (named.length === 0) return [];
  // The run has been refused, and the years that are named will do for checking the targets.
  if (Number.isNaN(run.high - run.low)) return [...new Set(named)].sort((a, b) => a - b);
  const [first, last] = [Math.floor(run.low), Math.ceil(run.high) - 1];
  if (isCount) return singleAges(first, last + 1);
  const within = (year: number): number => Math.max(first - LONGEST_PAST, Math.min(last, year));
  return singleAges(within(Math.min(...named)), within(Math.max(...named)) + 1);
}

interface Solved {
  readonly year?: number;
  readonly steps: readonly RateStep[];
}

/** One sex's curve in each year. `sex` is undefined where one curve serves both. */
function solvePath(
  given: Given,
  curve: Curve,
  sex: string | undefined,
  run: Span,
  refuse: Refuse,
): Solved[] | undefined {
  const parameters = Object.entries(given)
    .filter(([name]) => !NOT_NUMBERS.includes(name))
    .map(([name, value]) => {
      const isOwn = sex !== undefined && isMap(value) && sex in value;
      const path = (isOwn ? value[sex] : value) as Series;
      return { name, key: isOwn ? [name, sex] : [name], path, at: byYear(path), isOwn };
    });
  const sexes = given.sex === undefined && !parameters.some(({ name, isOwn }) => name === "total" && isOwn) ? 2 : 1;
  const solved = new Map<string, RateStep[]>();
  const solveIn = (year?: number): Solved | undefined => {
    const values = parameters.map(({ name, at }) => [name, at(year ?? 0)]);
    try {
      const target = { ...Object.fromEntries(values), sex, sexes, pattern: given.pattern } as Target;
      const steps = solved.get(String(values)) ?? curve.steps(target);
      solved.set(String(values), steps);
      return { year, steps };
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      const key = parameters.find(({ name }) => name === error.parameter)?.key ?? [];
      const where = `${key.length > 1 ? ` for ${sex}s` : ""}${year === undefined ? "" : ` in ${year}`}`;
      const place = year === undefined || key.length === 0 ? key : [...key, String(year)];
      return refuse(place, `the ${given.schedule} schedule is out of reach${where}: ${error.reason}`, error.fix);
    }
  };
  // The years that were typed go first, so that a message names one of them and not a year on the way there.
  const paths = parameters.map(({ path }) => path);
  const typed = paths.flatMap((path) => (typeof path === "number" ? [] : Object.keys(path).map(Number)));
  const years = yearsOf(paths, run, curve.column === "count");
  if (![...typed, ...years].every((year) => solveIn(year))) return undefined;
  const all = (years.length > 0 ? years : [undefined]).map(solveIn);
  return all.every((one) => one !== undefined) ? all : undefined;
}

function curveFor(given: Given, path: KeyPath, dimensions: readonly Dimension[], refuse: Refuse): Curve | undefined {
  const use = useOf(path, dimensions);
  const source = path.filter((key) => typeof key === "string").join(".");
  if (use === undefined) return refuse([], `${source} cannot be a model schedule`, "Name a file, or give rows.");
  const suited: Partial<Record<ScheduleName, Curve>> = CURVES[use];
  const curve = suited[given.schedule as ScheduleName];
  if (curve === undefined) {
    const fix = `Use \`schedule: ${Object.keys(suited).join("` or `schedule: ")}\`.`;
    return refuse(["schedule"], `the ${given.schedule} schedule does not suit ${source}`, fix);
  }
  if (given.schedule === "migration") {
    const [needed, other] = curve.column === "count" ? ["total", "gmr"] : ["gmr", "total"];
    const meaning = needed === "total" ? "people a year" : "the sum of the rates over all ages";
    if (other in given) return refuse([other], `${source} takes no \`${other}\``, `Give \`${needed}\`, ${meaning}.`);
    if (!(needed in given)) return refuse([], `the schedule has no \`${needed}\``, `Add it: ${meaning}.`);
  }
  const stray = use === "dimension" ? undefined : ["from", "to"].find((key) => key in given);
  return stray ? refuse([stray], `${source} has no states to move between`, `Remove \`${stray}\`.`) : curve;
}

/** The migrants of a schedule whose `total` is a table. Each period takes the ages of its first year. */
async function migrantsFromTotals(
  given: Given,
  path: KeyPath,
  curve: Curve,
  { run, reader }: ScheduleContext,
  refuse: Refuse,
): Promise<SourceTable | undefined> {
  const sexes = given.sex === undefined ? SEX.values : [String(given.sex)];
  const patterns = sexes.map((sex) => solvePath({ ...given, sex, total: 1 }, curve, sex, run, refuse));
  const rules = { means: (name: string): boolean => name === "year" || name === "sex", rates: false };
  const [totals] = (await readSource(given.total, [...path, "total"], rules, reader)).tables;
  if (totals === undefined || !patterns.every((years) => years !== undefined)) return undefined;
  const stepsIn = (sex: string, start: number): readonly RateStep[] => {
    const years = patterns[sexes.indexOf(sex)] ?? patterns[0];
    return (years.findLast(({ year }) => (year ?? 0) <= start) ?? years[0]).steps;
  };
  const implied = curve.implies?.(stepsIn(sexes[0], run.low));
  const cause = `the migrants' ages are assumed: the migration schedule implies ${implied}`;
  reader.findings.notes.push({ ...reader.place(path), cause });
  const shares = (sex: string, start: number): number[] => stepsIn(sex, start).map(({ rate }) => rate);
  return spreadTotals(totals, { sexes, isNet: path[0] === "netMigration", shares }, reader.findings);
}

/** The table that a `{ schedule: NAME, … }` at `path` stands for. Undefined once the reason has been reported. */
export async function readSchedule(
  given: Given,
  path: KeyPath,
  context: ScheduleContext,
): Promise<SourceTable | undefined> {
  const { dimensions, run, reader } = context;
  const refuse: Refuse = (key, cause, fix) => {
    reader.findings.errors.push({ ...reader.place([...path, ...key]), cause, fix });
  };
  const dimension =
    useOf(path, dimensions) === "dimension" ? dimensions.find(({ name }) => name === path[1]) : undefined;
  // The schema reports these.
  if (scheduleIssues(given).length > 0) return undefined;
  const curve = curveFor(given, path, dimensions, refuse);
  const move = curve && (dimension ? moveOf(given, dimension, refuse) : []);
  if (!curve || !move) return undefined;
  if (given.cause !== undefined && !takesCauses("death", dimensions)) {
    return refuse(["cause"], "`cause` is a dimension in this scenario", "Name its state under `where`.");
  }
  const where = whereOf(given, { dimensions, drives: dimension?.name, isCount: curve.column === "count" }, refuse);
  if (where === undefined) return undefined;
  if (isTableOfTotals(given.total)) {
    const table = await migrantsFromTotals(given, path, curve, context, refuse);
    return table && narrowed(table, where);
  }
  const whose = [...where].map(([name, values]) => `${name} ${values.join(" or ")}`);

  const isBySex =
    curve.isBySex || Object.entries(given).some(([key, value]) => key !== "where" && isMap(value) && "female" in value);
  const sexes = given.sex === undefined ? (isBySex ? SEX.values : [undefined]) : [String(given.sex)];
  const { file, line } = reader.place(path);
  const rows: Row[] = [];
  for (const sex of sexes) {
    const years = solvePath(given, curve, sex, run, refuse);
    if (years === undefined) return undefined;
    for (const { year, steps } of years) {
      for (const { age, rate } of steps) {
        const ages = curve.column === "count" ? `${age}-${age}` : String(age);
        const cells = [sex ?? "", String(year ?? ""), ages, String(rate), ...move];
        rows.push({ line: line ?? 1, ...(line === undefined && { file }), cells });
      }
    }
    const atStart = years.findLast(({ year }) => (year ?? 0) <= run.low) ?? years[0];
    for (const { year, steps } of new Set([atStart, years[years.length - 1]])) {
      const implied = curve.implies?.(steps);
      const label = [move.join(" → "), ...whose, sex, year === undefined ? "" : brief(year)].filter(Boolean).join(", ");
      const cause = `the ${given.schedule} schedule${label && ` (${label})`} implies ${implied}`;
      if (implied) reader.findings.notes.push({ file, line, cause });
    }
  }
  const columns = ["sex", "year", "age", curve.column, ...(dimension ? ["from", "to"] : [])];
  return narrowed({ file, line, columns, rows, ...(curve.column === "rate" ? { per: 1 } : { ageAt: "move" }) }, where);
}
