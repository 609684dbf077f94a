// From a user's process to the definition that a run takes.
import type { Adjustment } from "../../rates/rate-table.js";
import { adjustmentSettings, readAdjustment } from "../../rates/read-adjustments.js";
import { suggest } from "../../tables/nearest.js";
import { Findings, InputError, type Problem } from "../../tables/problems.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessInputs } from "../world.js";
import { CheckedWorld } from "./checked-world.js";
import { Guard } from "./guard.js";
import type { Process, RateMultiplier } from "./types.js";

const LISTS = ["requires", "after", "before", "rates"] as const;
const KEYS: readonly (keyof Process)[] = [
  "name",
  "settings",
  "linksLives",
  "actsInHistory",
  "adjust",
  "setUp",
  ...LISTS,
];

const isNames = (list: unknown): list is readonly string[] =>
  Array.isArray(list) && list.every((item) => typeof item === "string");

/** The names under a key. Anything else there is taken for a field of the process's own, and gets a warning. */
export function namesUnder(process: Process, key: (typeof LISTS)[number]): readonly string[] {
  const list = process[key];
  return isNames(list) ? list : [];
}

/** Throws where a list holds something that is no process, or two of one name. */
export function checkProcesses(processes: readonly Process[]): void {
  const names = new Set<string>();
  for (const process of processes) {
    if (typeof process?.name !== "string" || typeof process.setUp !== "function") {
      throw new TypeError("A process is an object with a name and a function setUp(world).");
    }
    const { name, actsInHistory, linksLives } = process;
    if (names.has(name)) throw new Error(`Two processes are named "${name}", and would share random numbers.`);
    names.add(name);
    if (actsInHistory && linksLives !== false) {
      const cause = `the process "${name}" acts in imputed histories, where each life is alone`;
      throw new InputError([{ cause, fix: "Add `linksLives: false`, or remove `actsInHistory`." }]);
    }
  }
}

/** Warnings of keys and names that are nearly known ones. Any other key may be the process's own business. */
export function likelySlips(process: Process, processNames: readonly string[]): Problem[] {
  const nearMisses = (words: readonly string[], known: readonly string[], what: string): Problem[] =>
    words
      .filter((word) => !known.includes(word))
      .map((word) => ({
        cause: `the process "${process.name}" ${what} "${word}", which does nothing`,
        fix: suggest(word, known),
      }))
      .filter(({ fix }) => fix.startsWith("Did you mean"));
  const [after, before] = [namesUnder(process, "after"), namesUnder(process, "before")];
  return [
    ...LISTS.filter((key) => process[key] !== undefined && !isNames(process[key])).map((key) => ({
      cause: `the process "${process.name}" has \`${key}\`, which is not a list of names, and does nothing`,
      fix: `Write it as in \`${key}: ["name"]\`, or give the field another name.`,
    })),
    ...nearMisses(Object.keys(process), KEYS, "has the key"),
    ...nearMisses([...after, ...before], processNames, "is ordered by"),
  ];
}

function readMultipliers(
  name: string,
  entries: readonly RateMultiplier[],
  { rates, dimensions }: Pick<ProcessInputs, "rates" | "dimensions">,
): Adjustment[] {
  const findings = new Findings();
  const possible = [
    "death",
    "birth",
    "emigration",
    "return",
    ...dimensions.map((one) => one.name),
    ...Object.keys(rates),
  ];
  const adjustments = entries.flatMap((given) => {
    const { data: entry, error } = adjustmentSettings.omit({ keepAverage: true }).safeParse(given);
    for (const { path, message } of error?.issues ?? []) {
      findings.errors.push({
        cause: path.length > 0 ? `\`${path.join(".")}\` is missing or wrong` : message,
        fix: "Write it as an entry of a scenario's `adjust`.",
      });
    }
    if (entry && !possible.includes(entry.rate)) {
      findings.errors.push({ cause: `unknown rate "${entry.rate}"`, fix: suggest(entry.rate, possible) });
    }
    if (entry === undefined || !Object.hasOwn(rates, entry.rate)) return [];
    const named = dimensions.filter((one) => entry.where?.[one.name] !== undefined).map((one) => one.name);
    if (entry.rate === "death" && entry.where?.duration !== undefined && named.join() !== rates.death.durationIn) {
      findings.errors.push({
        cause:
          "death's `duration` can only be the time in the one dimension that the scenario's death rates count it in",
        fix: "Put this entry in the scenario's `adjust`.",
      });
    }
    const reader = { findings, place: () => ({ file: name }) };
    return readAdjustment(entry, [], [entry.rate], dimensions, reader, rates.death);
  });
  if (findings.errors.length === 0) return adjustments;
  throw new InputError(
    findings.errors.map(({ cause, fix }) => ({ cause: `\`adjust\` of the process "${name}": ${cause}`, fix })),
  );
}

/** `shipped` are the processes whose services it may use, and whose indicators' names it may not. */
export function userProcess(process: Process, shipped: readonly ProcessDefinition[]): ProcessDefinition {
  const { name, linksLives = true, actsInHistory } = process;
  const [requires, after, before] = LISTS.map((key) => namesUnder(process, key));
  return {
    ...{ name, linksLives, actsInHistory, after, before },
    // A process that links lives may ask for anyone's mother, children or parity.
    requires: linksLives ? ["kin", ...requires] : requires,
    adjustments: (settings, inputs) =>
      readMultipliers(name, typeof process.adjust === "function" ? process.adjust(settings) : [], inputs),
    setUp(engine, settings) {
      const guard = new Guard(name, engine);
      return guard.call("set-up", () => process.setUp(new CheckedWorld(process, engine, guard, shipped), settings));
    },
  };
}
