import { isDeepStrictEqual } from "node:util";
import { loadFormat } from "../models/registry.js";
import type { Scenario } from "../scenario/scenario.js";
import { InputError, type Problem } from "../tables/problems.js";
import { grid, latinHypercube } from "./designs.js";
import { type Level, levelAt, levelsOf, overridesOf, type Parameter } from "./parameters.js";
import type { Variant } from "./runner.js";

const MAX_POINTS = 10_000;
/** Enough faulty points to show the pattern, without a wait for all the rest. */
const MAX_FAULTY = 10;

export interface Point {
  readonly levels: readonly Level[];
  readonly scenario: Scenario;
}

/** The whole grid, or else a Latin hypercube of `lhs` points. */
export function design(parameters: readonly Parameter[], seed: number | string, lhs?: number): Level[][] {
  const levels = parameters.map((parameter) => levelsOf(parameter));
  const count = lhs ?? levels.reduce((product, { length }) => product * length, 1);
  if (count > MAX_POINTS) {
    const cause = `the sweep has ${count.toLocaleString("en")} points, and ${MAX_POINTS.toLocaleString("en")} is the most`;
    throw new InputError([{ cause, fix: "Take fewer values, or sample the same ranges with --lhs 200." }]);
  }
  if (lhs === undefined) return grid(levels);
  return latinHypercube(lhs, parameters.length, seed).map((shares) =>
    shares.map((share, index) => levelAt(parameters[index], share)),
  );
}

/** `fresh`, with the former point's own objects wherever they are equal, so that many points hold one copy of a table. */
function sharing<Part>(fresh: Part, former: unknown): Part {
  if (typeof fresh !== "object" || fresh === null || typeof former !== "object" || former === null) return fresh;
  if (isDeepStrictEqual(fresh, former)) return former as Part;
  if (Object.getPrototypeOf(fresh) !== Object.prototype) return fresh;
  const parts = Object.entries(fresh).map(([key, part]) => [key, sharing(part, Reflect.get(former, key))]);
  return Object.fromEntries(parts);
}

/** Loads each point's scenario, once. Rejects with the faults of those that cannot be run. */
export async function loadPoints(
  parameters: readonly Parameter[],
  levelsByPoint: readonly (readonly Level[])[],
  variant: Variant,
  progress?: (share: number) => void,
): Promise<Point[]> {
  const points: Point[] = [];
  const problems = new Map<string, Problem>();
  let faulty = 0;
  for (const [index, levels] of levelsByPoint.entries()) {
    const overrides = overridesOf(parameters, levels);
    try {
      points.push({ levels, scenario: sharing(await variant(overrides), points.at(-1)?.scenario) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) {
        const isOwn = overrides.some((override) => problem.file === `--set ${override}`);
        const file = isOwn ? problem.file?.replace("--set", "--vary") : problem.file;
        const cause = isOwn ? problem.cause : `${problem.cause} (with ${overrides.join(", ")})`;
        if (!problems.has(problem.cause)) problems.set(problem.cause, { ...problem, file, cause });
      }
      if (++faulty === MAX_FAULTY) break;
    }
    progress?.(index / levelsByPoint.length);
  }
  if (faulty > 0) throw new InputError([...problems.values()]);
  return points;
}

/** For a scenario whose size is overridden: rejects if a parameter varies that size, which would have no effect. */
export async function checkSizeIsFixed(parameters: readonly Parameter[], variant: Variant): Promise<void> {
  const [{ scenario }] = await loadPoints(parameters, [parameters.map((one) => levelAt(one, 0))], variant);
  const size = (await loadFormat(scenario.model)).sizeKey(scenario.settings).join(".");
  if (parameters.some(({ path }) => path === size)) {
    throw new InputError([{ file: "--size", cause: `this would undo --vary ${size}`, fix: "Leave it out." }]);
  }
}
