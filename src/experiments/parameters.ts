import { isSeq, parseDocument } from "yaml";
import { InputError } from "../tables/problems.js";
import type { Variant } from "./runner.js";

export interface Range {
  readonly kind: "range";
  readonly path: string;
  readonly low: number;
  readonly high: number;
  /** The N of `LOW..HIGH:N`. */
  readonly steps?: number;
  /** The scenario's key takes only whole numbers. */
  readonly whole: boolean;
}

export interface Choices {
  readonly kind: "choices";
  readonly path: string;
  /** Each as YAML, the way it was typed. */
  readonly values: readonly string[];
}

/** A scenario key that an experiment varies. */
export type Parameter = Range | Choices;

/** A number from a range, or the YAML of a choice. */
export type Level = number | string;

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\s*\.\.(?!\.)\s*(${NUMBER})(?:\s*:\s*(.*))?$`, "i");
/** Two dots after a digit, or before one, and no slash: meant as a range, and not as a file's path. */
const NEARLY_A_RANGE = /^(?:[+-]?[\d.,e]*\d\s*\.\.|\.\.\s*[+-]?\d)[^/\\]*$/i;
const FORMS = "Write PATH=LOW..HIGH, PATH=LOW..HIGH:N for N even steps, or PATH=a,b,c.";
const MAX_STEPS = 10_000;

function refusal(text: string, cause: string, fix: string): InputError {
  return new InputError([{ file: `--vary ${text}`, cause, fix }]);
}

/** One `--vary`, as far as it can be read without the scenario: `whole` is always false. */
export function parseParameter(text: string): Parameter {
  const equals = text.indexOf("=");
  const path = text
    .slice(0, Math.max(equals, 0))
    .trim()
    .replace(/\[(\d+)\]/g, ".$1");
  const given = text.slice(equals + 1).trim();
  if (path.split(".").includes("") || given === "") throw refusal(text, "this is not a key with its values", FORMS);
  if (path === "seed") throw refusal(text, "all points share their seeds", "Use --replicates for more seeds.");

  const range = RANGE.exec(given);
  if (range) {
    const [low, high] = [Number(range[1]), Number(range[2])];
    if (!(low < high && Number.isFinite(high - low))) {
      throw refusal(text, `${range[1]} is not a number below ${range[2]}`, "Give the lower end first.");
    }
    if (range[3] === undefined) return { kind: "range", path, low, high, whole: false };
    const steps = /^\d+$/.test(range[3]) ? Number(range[3]) : 0;
    if (steps < 2 || steps > MAX_STEPS) {
      const fix = `After the colon, say how many values to take (2 to ${MAX_STEPS}), and not how far apart they are.`;
      throw refusal(text, `"${range[3]}" is not a number of values`, fix);
    }
    return { kind: "range", path, low, high, steps, whole: false };
  }
  if (NEARLY_A_RANGE.test(given)) throw refusal(text, "a range needs a number at each end", FORMS);

  const source = `[${given}]`;
  const { contents, errors } = parseDocument(source);
  if (errors.length > 0 || !isSeq(contents)) {
    throw refusal(
      text,
      "the values cannot be read as YAML",
      "Part them with commas, and close each bracket and quote.",
    );
  }
  const values = contents.items.map((item) => {
    if (!item.range) throw refusal(text, "a map needs braces", "Write it as in { key: value }.");
    return source.slice(item.range[0], item.range[1]).trim();
  });
  const twice = values.find((value, index) => values.indexOf(value) < index);
  if (twice !== undefined) throw refusal(text, `${twice} is listed twice`, "List each value once.");
  if (values.length < 2) throw refusal(text, "one value does not vary", `${FORMS} To fix a key, use --set.`);
  return { kind: "choices", path, values };
}

/** Only the scenario's schema knows, so it is offered a fraction. Any other fault shows when the points are loaded. */
async function needsWholeNumbers({ path, low, high }: Range, variant: Variant): Promise<boolean> {
  const middle = (low + high) / 2;
  try {
    await variant([`${path}=${Number.isInteger(middle) ? middle + Math.min(0.5, (high - low) / 4) : middle}`]);
    return false;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.some(
      ({ file, cause, fix }) => file?.includes(`${path}=`) && `${cause} ${fix}`.includes("whole number"),
    );
  }
}

/** Every `--vary`, with the ranges of keys that take only whole numbers marked. */
export async function readParameters(texts: readonly string[], variant: Variant): Promise<Parameter[]> {
  const parameters = texts.map(parseParameter);
  for (const [index, parameter] of parameters.entries()) {
    const { path } = parameter;
    const earlier = parameters.slice(0, index).find((other) => `${other.path}.`.startsWith(`${path}.`));
    if (earlier?.path === path) throw refusal(texts[index], `${path} is varied twice`, "Give each key one --vary.");
    if (earlier) throw refusal(texts[index], `this would undo ${earlier.path}`, `Give ${path} first.`);
    if (parameter.kind !== "range" || !(await needsWholeNumbers(parameter, variant))) continue;
    if (!Number.isInteger(parameter.low) || !Number.isInteger(parameter.high)) {
      throw refusal(texts[index], `${path} takes only whole numbers`, "Give whole numbers at both ends.");
    }
    parameters[index] = { ...parameter, whole: true };
  }
  return parameters;
}

function between({ low, high }: Range, share: number): number {
  if (share <= 0 || share >= 1) return share <= 0 ? low : high;
  // Ten digits of the range's width drop the noise of binary arithmetic, also at zero.
  const decimals = Math.max(0, Math.min(100, 10 - Math.floor(Math.log10(high - low))));
  return Math.min(high, Math.max(low, Number((low + share * (high - low)).toFixed(decimals)) + 0));
}

/** The levels of a grid: all the choices, or even steps from end to end. A range's own N overrules `steps`. */
export function levelsOf(parameter: Parameter, steps = 5): Level[] {
  if (parameter.kind === "choices") return [...parameter.values];
  const count = parameter.steps ?? steps;
  const levels = Array.from({ length: count }, (_, step) => between(parameter, step / (count - 1)));
  return [...new Set(parameter.whole ? levels.map(Math.round) : levels)];
}

/** The level at a share from 0 to 1. Choices, whole numbers and a range's N steps each take an equal slice. */
export function levelAt(parameter: Parameter, share: number): Level {
  const slice = (count: number): number => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  if (parameter.kind === "choices" || parameter.steps !== undefined) {
    const levels = levelsOf(parameter);
    return levels[slice(levels.length)];
  }
  return parameter.whole ? parameter.low + slice(parameter.high - parameter.low + 1) : between(parameter, share);
}

/** A point, one level for each parameter, as a `Variant` takes it. */
export function overridesOf(parameters: readonly Parameter[], point: readonly Level[]): string[] {
  return parameters.map(({ path }, index) => `${path}=${point[index]}`);
}
