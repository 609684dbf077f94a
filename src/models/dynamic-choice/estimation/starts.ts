import { parseNumber } from "../../../tables/cells.js";
import { suggest } from "../../../tables/nearest.js";
import type { Findings } from "../../../tables/problems.js";
import type { Corridor } from "../inputs.js";
import { type Parameters, parameterBounds, parameterNames } from "../parameters.js";

/** Each `--vary NAME[=START]`, in order. A name may also be written as for `--set`, after `parameters.`. */
export function readStarts(texts: readonly string[], corridor: Corridor, findings: Findings): Parameters {
  const known = parameterNames(corridor);
  const starts: Record<string, number> = {};
  for (const text of texts) {
    const refuse = (cause: string, fix: string): unknown =>
      findings.errors.push({ file: `--vary ${text}`, cause, fix });
    const [key, ...rest] = text.split("=").map((part) => part.trim());
    const name = key.replace(/^parameters\./, "");
    const start = rest.length === 0 ? corridor.parameters[name] : parseNumber(rest.join("="));
    const [low, high] = parameterBounds(name);
    if (!known.includes(name)) refuse(`unknown parameter "${name}"`, suggest(name, known));
    else if (name in starts) refuse(`${name} is varied twice`, "Give each parameter one --vary.");
    else if (start === undefined) {
      refuse(
        `"${rest.join("=")}" is not a number`,
        "Write NAME=START, or NAME alone to start from the scenario's value.",
      );
    } else if (start < low || start > high) refuse(`${name} cannot be ${start}`, `Start it from ${low} to ${high}.`);
    else starts[name] = start;
  }
  return starts;
}
