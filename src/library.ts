// The library's two functions. They keep what a scenario holds inside out of a program's reach, and so free to change.
import { fileURLToPath } from "node:url";
import { simulate as simulateLoaded } from "./output/simulate.js";
import type { Results, SimulateOptions } from "./output/types.js";
import { loadScenario as load } from "./scenario/load.js";
import type { Scenario as Loaded } from "./scenario/scenario.js";
import type { LoadOptions, Scenario } from "./scenario/types.js";

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
const LOAD_RULES: Record<keyof LoadOptions, Rule> = {
  set: ['a list, as in ["end=2050"]', (list) => Array.isArray(list) && list.every((text) => typeof text === "string")],
  seed: ["a number or text", (value) => typeof value === "number" || typeof value === "string"],
  size: ["a number", (value) => typeof value === "number"],
};
const SIMULATE_RULES: Record<keyof SimulateOptions, Rule> = {
  processes: ["a list", Array.isArray],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  threads: ["a whole number of 1 or more", (value) => Number.isInteger(value) && Number(value) >= 1],
  events: SWITCH,
  kinship: SWITCH,
  episodes: SWITCH,
};

/** An option passed over in silence, such as a seed given to `simulate`, would make every replicate the same. */
function checkOptions(taker: string, options: object, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== "object" || options === null) throw new TypeError(`${taker} takes its options as an object.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.hasOwn(LOAD_RULES, name)
        ? "Give it to loadScenario"
        : `It has ${Object.keys(rules).join(", ")}`;
      throw new TypeError(`${taker} has no option "${name}". ${known}.`);
    }
    const [wanted, accepts] = rules[name];
    if (value !== undefined && !accepts(value))
      throw new TypeError(`The option "${name}" of ${taker} takes ${wanted}.`);
  }
}

/** A change to a scenario would not reach its tables, so none can be made. */
function frozenCopy<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data), (_, value) => Object.freeze(value));
}

const loaded = new WeakMap<Scenario, Loaded>();

/**
 * Reads a scenario from a path, a file URL, a shipped name or an object. Paths in an object are relative to the working
 * directory. Rejects with one InputError that holds every problem in it and in its tables.
 */
export async function loadScenario(source: string | object, options: LoadOptions = {}): Promise<Scenario> {
  checkOptions("loadScenario", options, LOAD_RULES);
  const whole = await load(source instanceof URL ? fileURLToPath(source) : source, options);
  const { name, model, seed, settings, warnings } = whole;
  const scenario = frozenCopy({ name, model, seed, settings, warnings });
  loaded.set(scenario, whole);
  return scenario;
}

/** Runs a scenario from `loadScenario`. It writes no file and prints nothing. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<Results> {
  const whole = loaded.get(scenario);
  if (whole === undefined) {
    throw new TypeError("simulate takes a loaded scenario, and no copy of one: simulate(await loadScenario(source))");
  }
  checkOptions("simulate", options, SIMULATE_RULES);
  return simulateLoaded(whole, options);
}
