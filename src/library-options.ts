// Checks the options that a program gives to the library's functions.
import type { CalibrateOptions, CompareOptions, SweepOptions } from "./experiments/types.js";
import type { SimulateOptions } from "./output/types.js";
import type { LoadOptions } from "./scenario/types.js";

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];
type Rules<Options> = Record<keyof Options, Rule>;

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;

const count = (least: number): Rule => [
  `a whole number of ${least} or more`,
  (value) => Number.isInteger(value) && Number(value) >= least,
];

const texts = (example: string, least = 0): Rule => [
  `a list, as in ["${example}"]`,
  (list) => Array.isArray(list) && list.length >= least && list.every((text) => typeof text === "string"),
];

const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
const RUNNING: Rules<Pick<SimulateOptions, "signal" | "threads">> = {
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  threads: count(1),
};

const RULES = {
  loadScenario: {
    set: texts("end=2050"),
    seed: ["a number or text", (value) => typeof value === "number" || typeof value === "string"],
    size: ["a number", (value) => typeof value === "number"],
    processes: ["a list of processes, paths or file URLs", Array.isArray],
  } satisfies Rules<LoadOptions>,
  simulate: {
    processes: [
      "a list of Process objects. Give a module's path to loadScenario",
      (list) => Array.isArray(list) && !list.some((item) => typeof item === "string" || item instanceof URL),
    ],
    ...RUNNING,
    events: SWITCH,
    kinship: SWITCH,
    episodes: SWITCH,
  } satisfies Rules<SimulateOptions>,
  compare: { replicates: count(2), independent: SWITCH, ...RUNNING } satisfies Rules<CompareOptions>,
  sweep: {
    vary: texts("sexRatio=1..1.1:3", 1),
    measures: texts("population@2050"),
    replicates: count(1),
    lhs: count(1),
    ...RUNNING,
  } satisfies Rules<SweepOptions>,
  calibrate: {
    vary: texts("sexRatio=1..1.1", 1),
    targets: [
      "a file's path, or a list of rows",
      (value) => typeof value === "string" || (Array.isArray(value) && value.length > 0 && value.every(isObject)),
    ],
    method: ['"search" or "grid"', (value) => value === "search" || value === "grid"],
    budget: count(1),
    refine: count(2),
    replicates: count(2),
    ...RUNNING,
  } satisfies Rules<CalibrateOptions>,
};

/** An option passed over in silence, such as a seed given to `simulate`, would make every replicate the same. */
export function checkOptions(taker: keyof typeof RULES, options: object, needed: readonly string[] = []): void {
  if (!isObject(options)) throw new TypeError(`${taker} takes its options as an object.`);
  const rules: Readonly<Record<string, Rule>> = RULES[taker];
  for (const name of [...Object.keys(options), ...needed]) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.hasOwn(RULES.loadScenario, name)
        ? "Give it to loadScenario"
        : `It has ${Object.keys(rules).join(", ")}`;
      throw new TypeError(`${taker} has no option "${name}". ${known}.`);
    }
    const [wanted, accepts] = rules[name];
    const value: unknown = Reflect.get(options, name);
    if ((value !== undefined || needed.includes(name)) && !accepts(value)) {
      throw new TypeError(`The option "${name}" of ${taker} takes ${wanted}.`);
    }
  }
}
