import type { Figure } from "./figures.js";
import type { ReadContext } from "./read-context.js";
import { blockFor, factorFor } from "./socsim-defaults.js";
import type { RateFile, Subject } from "./socsim-file.js";

/** Assumed: a certain event within the month comes after a day, on average. */
const CERTAIN = 365;

/** A rate a year, which holds from `low` years of age or duration up to the next step. */
export interface Step {
  readonly line: number;
  readonly low: number;
  readonly rate: number;
}

/** The rates that SOCSIM gives this subject, with its fallbacks and factors. There are none where it has no block. */
export function stepsFor(file: RateFile, subject: Subject, context: ReadContext, parity = 0): Step[] {
  const block = blockFor(file, subject, parity);
  if (block === undefined) return [];
  const { event, group, status } = subject;
  if (block.status !== status) context.note(`the ${status} have no ${event} block, and take the ${block.status}'s`);
  if (block.group !== group) context.note(`where group ${group} has no block, it takes group ${block.group}'s`);
  const factor = factorFor(file, subject);
  if (factor !== 1) context.note(`\`factor\` multiplies the ${event} rates of the ${status} by ${factor}`);

  const steps: Step[] = [];
  let low = 0;
  for (const { line, cells } of block.rows) {
    const [years, months, value] = cells.map(Number);
    const high = Number((years + months / 12).toFixed(9));
    if (high < low) context.refuse("this age is below the one before", "List upper bounds, rising.", line);
    // A row such as `0 0 0` covers no time, and SOCSIM passes over it.
    if (high === low) continue;
    if (event !== "birth" && value > 1) context.refuse(`${value} is no probability`, "Give one from 0 to 1.", line);
    if (event !== "birth" && value === 1) context.note(`a probability of 1 is read as a rate of ${CERTAIN}`);
    const rate = event === "birth" ? 12 * value : Math.min(CERTAIN, -12 * Math.log1p(-value));
    steps.push({ line, low, rate: factor * rate });
    low = high;
  }
  const last = steps.at(-1) ?? context.refuse("this block covers no ages", "List upper bounds, rising.", block.line);
  if (event === "death") context.note(`SOCSIM ends every life at age ${Math.round(low)}; here the last rate goes on`);
  return event === "death" || last.rate === 0 ? steps : [...steps, { line: last.line, low, rate: 0 }];
}

/** The rate at which either of two independent events comes. */
export function sumOfSteps(a: readonly Step[], b: readonly Step[]): Step[] {
  const rateAt = (steps: readonly Step[], time: number): number => steps.findLast(({ low }) => low <= time)?.rate ?? 0;
  return [...new Map([...b, ...a].map((step) => [step.low, step])).values()]
    .sort((first, second) => first.low - second.low)
    .map(({ line, low }) => ({ line, low, rate: rateAt(a, low) + rateAt(b, low) }));
}

export function figuresOf(steps: readonly Step[], of: Figure["of"], clock = "age"): Figure[] {
  return steps.map(({ line, low, rate }) => ({ line, of: { ...of, [clock]: `${low}` }, value: rate }));
}
