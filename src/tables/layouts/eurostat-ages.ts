import { sumOf } from "../../engine/collections.js";
import type { Figure } from "./figures.js";
import type { ReadContext } from "./read-context.js";

/** Assumed: a sum of ages that is this far from the file's own total has lost some of them. */
const MAX_SHORTFALL = 0.01;

/** The ages that a code such as Y15, Y15-19, Y_LT1 or Y_GE85 covers. Totals and unknown ages have none. */
function agesOf(code: string): { low: number; high: number } | undefined {
  const [, form, first, last] = /^Y(_LT|_GE)?(\d+)(?:-(\d+))?$/.exec(code) ?? [];
  if (first === undefined) return undefined;
  if (form === "_LT") return { low: 0, high: Number(first) };
  return { low: Number(first), high: form === "_GE" ? Infinity : Number(last ?? first) + 1 };
}

/** Covers each age once, by the narrowest groups that leave no hole where a wider one has a number. */
function finestAges(schedule: readonly Figure[], openWidth: number): Figure[] {
  const known = schedule.filter(({ value }) => !Number.isNaN(value));
  const groups = known.flatMap((figure) => {
    const ages = agesOf(figure.of.age);
    if (ages === undefined) return [];
    // Nobody gives birth from age 0, so an open first group is as wide as an open last one.
    const low = figure.of.age.startsWith("Y_LT") ? Math.max(0, ages.high - openWidth) : ages.low;
    return [{ figure, low, high: ages.high }];
  });
  const top = Math.max(...groups.map(({ high }) => high).filter(Number.isFinite));
  const open = known.find(({ of }) => of.age === "Y_OPEN");
  if (open && groups.length > 0) groups.push({ figure: open, low: top, high: Infinity });
  let kept: typeof groups = [];
  for (const group of groups.sort((a, b) => a.high - a.low - (b.high - b.low) || b.low - a.low)) {
    const within = kept.filter(({ low, high }) => low < group.high && high > group.low);
    let reached = group.low;
    for (const { low, high } of within.sort((a, b) => a.low - b.low)) if (low <= reached) reached = high;
    const straddles = within.some(({ low, high }) => low < group.low || high > group.high);
    if (reached < group.high && !straddles) kept = [...kept.filter((other) => !within.includes(other)), group];
  }
  return kept
    .sort((a, b) => a.low - b.low)
    .map(({ figure, low, high }) => {
      const end = high < Infinity ? high : low + openWidth;
      return { ...figure, of: { ...figure.of, age: end === Infinity ? `${low}+` : `${low}-${end - 1}` } };
    })
    .map((figure, at, all) => {
      // A single year is written plainly, unless a hole or the table's end would stretch it.
      const [low, last] = figure.of.age.split("-").map(Number);
      const isPlain = low === last && Number.parseFloat(all[at + 1]?.of.age) === low + 1;
      return isPlain ? { ...figure, of: { ...figure.of, age: `${low}` } } : figure;
    });
}

function endOf(age: string): number {
  return Number(age.split("-").at(-1)) + 1;
}

/** One year and sex by its finest ages, with a warning where they leave some people out. */
export function readAges(schedule: readonly Figure[], holds: string, context: ReadContext): Figure[] {
  const seen = new Map<string, Figure>();
  for (const figure of schedule.filter(({ value }) => !Number.isNaN(value))) {
    const earlier = seen.get(figure.of.age) ?? figure;
    if (earlier.value !== figure.value) {
      context.refuse(`line ${earlier.line} has another number for this year and age`, "Remove one.", figure.line);
    }
    seen.set(figure.of.age, earlier);
  }
  const ages = finestAges(schedule, holds === "birth" ? 5 : Infinity);
  const hole = ages.find(({ of }, at) => at > 0 && Number.parseFloat(of.age) > endOf(ages[at - 1].of.age));
  if (hole) context.warn(`${hole.of.year} has no numbers for some ages below ${hole.of.age}`, undefined, hole.line);
  const total = holds === "population" && ages.length > 0 ? seen.get("TOTAL") : undefined;
  const counted = sumOf(ages, ({ value }) => value) + (seen.get("UNK")?.value ?? 0);
  if (total && counted < total.value * (1 - MAX_SHORTFALL)) {
    const cause = `the ages of ${total.of.year} add up to less than the file's total`;
    context.warn(cause, "Download every age, or use another year.", total.line);
  }
  return ages;
}
