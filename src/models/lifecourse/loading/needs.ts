import type { CheckContext } from "../../../processes/definition.js";
import { SHIPPED } from "../../../processes/index.js";
import type { InputReader } from "../../../tables/read-source.js";
import { ConditionReader } from "./conditions.js";
import { blocks } from "./schema.js";
import type { States } from "./states.js";

/** Checks that each process that a key switches on has the others that it requires, and makes its own checks. */
export function checkNeeds(given: Readonly<Record<string, unknown>>, states: States, reader: InputReader): void {
  const { dimensions, refused } = states;
  const conditions = new ConditionReader(states, reader, "marriageMarket" in given);
  const context: CheckContext = {
    given,
    dimensionNames: [...dimensions.map(({ name }) => name), ...refused],
    lacks: (name, suits) => !refused.includes(name) && !dimensions.some((one) => one.name === name && suits(one)),
    checkStates: (where, path) => void conditions.allowed(where, path),
    refuse: (path, cause, fix) => void reader.findings.errors.push({ ...reader.place(path), cause, fix }),
  };
  for (const process of SHIPPED.filter(({ name, schema }) => schema && name in given)) {
    const { name, requires = [] } = process;
    const missing = requires.filter((other) => other in blocks && !(other in given));
    const listed = (ending: string): string => missing.map((other) => `\`${other}${ending}\``).join(" and ");
    if (missing.length > 0) context.refuse([name], `\`${name}\` needs ${listed("")}`, `Add ${listed(": {}")}.`);
    process.check?.(context);
  }
}
