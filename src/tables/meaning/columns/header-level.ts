// What one row of a header runs over: ages, years, the sexes or a dimension's states.
import { InputError } from "../../problems.js";
import type { TableRequest } from "../../request.js";
import { placeOfTable, type Table } from "../../table.js";
import { isDate } from "../cells/dates.js";
import { type HeadingKeys, headingLabel, isClockHeading, keysIn } from "../words/heading-keys.js";
import { isTotal, isYearLabel, matchState, sexWord } from "../words/labels.js";

export interface LevelContext {
  readonly table: Table;
  readonly request: TableRequest;
  /** The keys that the table has as columns. */
  readonly taken: readonly string[];
  /** The states that can stand across the columns, by the column that they would make. */
  readonly states: ReadonlyMap<string, readonly string[]>;
  /** Whether a heading names a measure, whatever sexes or numbers are among its words. */
  readonly isMeasure: (heading: string) => boolean;
  /** Our name for the label above or beside this row, such as `parity`. */
  readonly named?: string;
}

const CLOCKS = ["age", "year", "duration", "parity"];

function refuse({ table }: LevelContext, cause: string, fix: string): never {
  throw new InputError([{ ...placeOfTable(table), cause, fix }]);
}

/** The column that numbers across a header make. */
function clockOf(labels: readonly string[], context: LevelContext): string {
  const { request, taken, named } = context;
  const isYear = (label: string): boolean => /^\D?\d{4}(\D|$)/.test(label) || isYearLabel(label) || isDate(label);
  const years = labels.filter(isYear);
  // A spreadsheet may have made dates of a few ranges of ages.
  const shown = years.length === labels.length ? "year" : years.every(isDate) ? "age" : undefined;
  const suits = (clock: string | undefined): boolean =>
    CLOCKS.includes(clock ?? "") && (clock === "year") === (shown === "year");
  const { across } = request.options;
  const name = [across, named].find(suits) ?? (shown !== "year" && across === "year" ? across : shown);
  if (name !== undefined && !taken.includes(name)) return name;
  const fix = "Say so with `across`: age, year, duration or parity. The table cannot have a column of that name too.";
  return refuse(context, `it is not clear what the headings ${labels.slice(0, 3).join(", ")} are`, fix);
}

/** The key that whole headings are values of, and which of them are. */
function wholeLabels(
  labels: readonly string[],
  context: LevelContext,
): { name: string; matches: string[] } | undefined {
  const { taken, states, named } = context;
  const candidates = [
    { name: "sex", matches: labels.filter((label) => /male/.test(sexWord(label) ?? "")) },
    ...[...states].map(([name, values]) => ({
      name,
      matches: labels.filter((label) => matchState(label, values) !== undefined),
    })),
  ].filter(({ name, matches }) => matches.length > 0 && !taken.includes(name));
  const most = Math.max(...candidates.map(({ matches }) => matches.length));
  const likeliest = candidates.filter(({ matches }) => matches.length === most);
  const [best, rival] = likeliest.some(({ name }) => name === named)
    ? likeliest.filter(({ name }) => name === named)
    : likeliest;
  const clocks = labels.filter(isClockHeading);
  // States may be numbers too: the codes of the regions in a matrix, say.
  const isStates =
    best !== undefined &&
    (best.name === "to" || best.name === "from" || best.name === named) &&
    clocks.every((label) => best.matches.includes(label));
  if (clocks.length > 0 && (!isStates || CLOCKS.includes(context.request.options.across ?? "")))
    return { name: "clock", matches: clocks };
  if (rival) {
    const fix = "Spell the sexes out, as in `columns: { M: male }`, or give each value a row of its own.";
    refuse(context, `the headings ${best.matches.join(", ")} can be values of ${best.name} or of ${rival.name}`, fix);
  }
  if (best?.name === "sex" && labels.includes("H")) {
    const fix = `If so, add \`columns: { H: male${labels.includes("M") ? ", M: female" : ""} }\`.`;
    refuse(context, "the heading H may stand for hommes or hombres, and M for mujeres", fix);
  }
  return best;
}

function amongOtherWords(labels: readonly string[], { isMeasure, taken }: LevelContext): HeadingKeys[] {
  const parse = (initials: boolean, bareNumbers: boolean): HeadingKeys[] =>
    labels.map((label) => (isMeasure(label) ? { keys: {}, rest: label } : keysIn(label, { initials, bareNumbers })));
  const loose = parse(true, true);
  const distinct = (key: string): number => new Set(loose.flatMap(({ keys }) => keys[key] ?? [])).size;
  return parse(distinct("sex") > 1, distinct("clock") > 2 && !taken.includes("age"));
}

/** Takes apart each label of one row of a header. Throws where they can be read in two ways. */
export function readLevel(texts: readonly string[], context: LevelContext): HeadingKeys[] {
  const labels = [...new Set(texts.filter(Boolean))];
  const whole = wholeLabels(labels, context);
  let parsed = amongOtherWords(labels, context);
  const keyed = parsed.filter(({ keys }) => Object.keys(keys).length > 0).length;
  if (whole && whole.matches.length >= keyed) {
    parsed = labels.map((label): HeadingKeys => {
      if (!whole.matches.includes(label))
        return isTotal(label) ? { keys: { [whole.name]: label }, rest: "" } : { keys: {}, rest: label };
      return { keys: { [whole.name]: whole.name === "clock" ? headingLabel(label) : label }, rest: "" };
    });
  } else if (keyed === 0) parsed = labels.map((label) => ({ keys: {}, rest: label }));
  const clocks = parsed.flatMap(({ keys }) => keys.clock ?? []).filter((label) => !isTotal(label));
  const clock = clocks.length > 0 ? clockOf(clocks, context) : "";
  const byLabel = new Map(
    parsed.map(({ keys: { clock: label, ...keys }, ...others }, at) => [
      labels[at],
      { ...others, keys: label === undefined ? keys : { ...keys, [clock]: label } },
    ]),
  );
  return texts.map((text) => byLabel.get(text) ?? { keys: {}, rest: "" });
}
