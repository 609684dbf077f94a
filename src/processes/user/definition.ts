// From a user's process to the definition that a run takes.
import type { Adjustment } from "../../rates/rate-table.js";
import { adjustmentSettings, readAdjustment } from "../../rates/read-adjustments.js";
import { suggest } from "../../tables/nearest.js";
import { Findings, InputError } from "../../tables/problems.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessInputs } from "../world.js";
import { CheckedWorld } from "./checked-world.js";
import { Guard } from "./guard.js";
import type { Process, RateMultiplier } from "./types.js";

const LISTS = ["requires", "after", "before", "rates"] as const;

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
    const refuse = (cause: string, fix: string): never => {
      throw new InputError([{ cause: `the process "${name}" ${cause}`, fix }]);
    };
    for (const key of LISTS) {
      const list = process[key] ?? [];
      if (!Array.isArray(list) || list.some((item) => typeof item !== "string")) {
        refuse(`has \`${key}\`, which is not a list of names`, `Write it as in \`${key}: ["name"]\`.`);
      }
    }
    if (actsInHistory && linksLives !== false) {
      refuse(
        "acts in imputed histories, where each life is alone",
        "Add `linksLives: false`, or remove `actsInHistory`.",
      );
    }
  }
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
        cause: `${path.join(".")} ${message}`.trim(),
        fix: "Write it as an entry of a scenario's `adjust`.",
      });
    }
    if (entry && !possible.includes(entry.rate)) {
      findings.errors.push({ cause: `unknown rate "${entry.rate}"`, fix: suggest(entry.rate, possible) });
    }
    if (entry === undefined || !Object.hasOwn(rates, entry.rate)) return [];
    return readAdjustment(entry, [], [entry.rate], dimensions, { findings, place: () => ({ file: name }) });
  });
  if (findings.errors.length === 0) return adjustments;
  throw new InputError(
    findings.errors.map(({ cause, fix }) => ({ cause: `\`adjust\` of the process "${name}": ${cause}`, fix })),
  );
}

/** `shipped` are the processes whose services it may use, and whose indicators' names it may not. */
export function userProcess(process: Process, shipped: readonly ProcessDefinition[]): ProcessDefinition {
  const { name, linksLives = true, actsInHistory, requires = [], after, before } = process;
  return {
    ...{ name, linksLives, actsInHistory, after, before },
    // A process that links lives may ask for anyone's mother, children or parity.
    requires: linksLives ? ["kin", ...requires] : requires,
    adjustments: (settings, inputs) => readMultipliers(name, process.adjust?.(settings) ?? [], inputs),
    setUp(engine, settings) {
      const guard = new Guard(name, engine);
      return guard.call("set-up", () => process.setUp(new CheckedWorld(process, engine, guard, shipped), settings));
    },
  };
}
