// From a parameter's rows to a look-up that has a value for everyone, at every age and in every year.
import { sumOf } from "../../../../engine/collections.js";
import { lookUp } from "../../../../engine/formulas/build.js";
import { type Formula, NOW } from "../../../../engine/formulas/formula.js";
import type { Span } from "../../../../engine/time.js";
import { AGE, read } from "../../../../formulas/names.js";
import { numberOfCase } from "../../../../rates/covered-cases.js";
import { combinations, covariatesNamed, describeCase, findDimension } from "../../../../rates/levels.js";
import { headcount } from "../../../../tables/cells.js";
import { CaseResolver, type Period } from "./case.js";
import type { ParameterContext, ParameterRow } from "./rows.js";

/** Kinds of person, times ages, times periods. */
const MAX_CELLS = 1_000_000;

const sizeOf = (spans: readonly Span[]): number => spans.reduce((size, { low, high }) => size * (high - low), 1);
const rising = (points: Iterable<number>): number[] => [...new Set(points)].sort((a, b) => a - b);
/** The first piece reaches back without end. */
const cutsOf = (pieces: readonly { low: number }[]): number[] => pieces.slice(1).map(({ low }) => low);

/** For each interval between `cuts`, the piece that holds it. */
function piecesAlong<Piece extends { low: number }>(cuts: readonly number[], pieces: readonly Piece[]): Piece[] {
  let at = 0;
  return [pieces[0], ...cuts.map((cut) => pieces[pieces[at + 1]?.low === cut ? ++at : at])];
}

/** The look-up, and the names of what it varies by. Undefined once it has reported what overlaps or is left out. */
export function tableFormula(
  name: string,
  rows: readonly ParameterRow[],
  context: ParameterContext,
): { formula: Formula; keys: string[] } | undefined {
  const { dimensions, occurs, reader } = context;
  const { errors } = reader.findings;
  const before = errors.length;
  const tooLarge = (): undefined =>
    void errors.push({
      ...reader.place(["parameters", name]),
      cause: `with its empty cells spelled out, the table of ${name} has more than ${headcount(MAX_CELLS)} values`,
      fix: "Use wider groups, or split it into parameters with fewer columns.",
    });
  const covariates = covariatesNamed(rows, dimensions);
  const spansOf = (when: ParameterRow["when"]): Span[] =>
    covariates.map(({ name, levels }) => ({
      low: when[name]?.low ?? 0,
      high: Math.min(when[name]?.high ?? levels, levels),
    }));
  if (
    Math.max(
      sizeOf(spansOf({})),
      sumOf(rows, ({ when }) => sizeOf(spansOf(when))),
    ) > MAX_CELLS
  )
    return tooLarge();

  const kinds = combinations(spansOf({}));
  const covering = kinds.map((): ParameterRow[] => []);
  for (const row of rows) {
    for (const levels of combinations(spansOf(row.when))) covering[numberOfCase(covariates, levels, 0)].push(row);
  }
  const cases = kinds.map((levels, at): Period[] | undefined => {
    if (!covariates.every(({ name }, place) => occurs(name, levels[place]))) return undefined;
    const label = (): string => describeCase(covariates, levels, dimensions);
    if (covering[at].length > 0) return new CaseResolver(name, label, context).periods(covering[at]);
    const fix = "Add a row for that case, or leave a cell empty where the value holds for everyone.";
    return void errors.push({ ...rows[0].place, cause: `${name} has no value for "${label()}"`, fix });
  });
  const known = cases.filter((periods) => periods !== undefined);
  if (errors.length > before || known.length === 0) return undefined;

  const years = rising(known.flatMap(cutsOf));
  const ages = rising(known.flat().flatMap(({ steps }) => cutsOf(steps)));
  if (cases.length * (years.length + 1) * (ages.length + 1) > MAX_CELLS) return tooLarge();
  // A kind of person that the run cannot have is never looked up, and so takes another's values.
  const values = cases.flatMap((periods = known[0]) =>
    piecesAlong(years, periods).flatMap(({ steps }) => piecesAlong(ages, steps).map(({ value }) => value)),
  );
  const keys = [
    ...covariates.map(({ name, levels }) => ({
      name,
      formula: read(findDimension(name, dimensions) ? "state" : "count", name),
      cuts: Array.from({ length: levels - 1 }, (_, level) => level + 1),
    })),
    { name: "year", formula: NOW, cuts: years },
    { name: "age", formula: AGE, cuts: ages },
  ].filter(({ cuts }) => cuts.length > 0);
  const fastestFirst = keys.toReversed();
  return {
    formula: lookUp(
      fastestFirst.map(({ formula }) => formula),
      fastestFirst.map(({ cuts }) => cuts),
      values,
    ),
    keys: keys.map((key) => key.name),
  };
}
