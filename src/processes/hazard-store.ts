import { sumOf } from "../engine/collections.js";
import type { Dimension } from "../engine/dimensions.js";
import { exactJson } from "../engine/exact-json.js";
import type { Hazard } from "../engine/hazard.js";
import { areEqual } from "../engine/schedules.js";
import type { Adjustment, RateTable } from "../rates/rate-table.js";

/** Enough for the rates of any ordinary scenario, and little beside a run's own memory. */
const MAX_BYTES = 32 * 2 ** 20;
const MAX_HAZARDS = 64;
/** A larger table is not worth copying, since its hazard would push out all the others. */
const MAX_NUMBERS = 2 ** 20;
const NUMBERS_A_CELL = 7;

/** All that a hazard is compiled from. */
export interface Recipe {
  /** What the hazard is for. Two uses never share a hazard, since a world tells its clocks apart by their hazards. */
  readonly use: string;
  readonly table: RateTable;
  readonly adjustments: readonly Adjustment[];
  readonly dimensions: readonly Dimension[];
}

interface Stored {
  readonly words: string;
  readonly numbers: Float64Array;
  readonly hazard: Hazard;
}

/** The least recently used is first. */
const stored: Stored[] = [];
let scratch = new Float64Array(0);

/** All of a recipe but its cases. */
function wordsOf({ use, table, adjustments, dimensions }: Recipe): string {
  const sizes = dimensions.map(({ name, values }) => [name, values.length]);
  return exactJson([use, table.covariates, adjustments.map(({ formula: _, ...plain }) => plain), sizes]);
}

/** A table's cases as numbers, unless they are too many. The next call writes over them. */
function numbersOf({ covariates, cases }: RateTable): Float64Array | undefined {
  const length = cases.reduce((sum, { cells }) => sum + covariates.length + 2 + NUMBERS_A_CELL * cells.length, 0);
  if (length > MAX_NUMBERS) return undefined;
  if (scratch.length < length) scratch = new Float64Array(length);
  const numbers = scratch.subarray(0, length);
  let at = 0;
  for (const { levels, to, cells } of cases) {
    for (let index = 0; index < covariates.length; index++) numbers[at++] = levels[index];
    numbers[at++] = to;
    numbers[at++] = cells.length;
    for (const { age, year, duration, rate } of cells) {
      numbers[at++] = age.low;
      numbers[at++] = age.high;
      numbers[at++] = year.low;
      numbers[at++] = year.high;
      numbers[at++] = duration.low;
      numbers[at++] = duration.high;
      numbers[at++] = rate;
    }
  }
  return numbers;
}

/**
 * The hazard that `compile` makes of a recipe, or the one that it made of an equal recipe for a recent run on this
 * thread. Recipes are compared by content, so the runs of an experiment share every rate that they do not vary.
 */
export function storedHazard(recipe: Recipe, compile: () => Hazard): Hazard {
  const numbers = numbersOf(recipe.table);
  if (numbers === undefined) return compile();
  const words = wordsOf(recipe);
  const at = stored.findIndex((one) => one.words === words && areEqual(one.numbers, numbers));
  const entry = at < 0 ? { words, numbers: numbers.slice(), hazard: compile() } : stored.splice(at, 1)[0];
  const bytesOf = (one: Stored): number => one.numbers.byteLength + one.hazard.bytes;
  if (bytesOf(entry) <= MAX_BYTES) stored.push(entry);
  while (stored.length > MAX_HAZARDS || sumOf(stored, bytesOf) > MAX_BYTES) stored.shift();
  return entry.hazard;
}
