import { whole } from "../../tables/cells.js";
import { gigabytes } from "../memory.js";
import type { ModelFormat } from "../model.js";
import { settledWealth } from "./equations.js";
import { type Inputs, inputsOf, meanIncomes, NEW_YORK, RURAL, URBAN } from "./inputs.js";
import { keys, schema } from "./schema.js";

/** The columns of `People`, and the families' index while it is built. */
const BYTES_A_PERSON = 42;
/** People are numbered in 32 bits. */
const MAX_PEOPLE = 2e9;

/** The wealth at which the pull of New York's income just makes up for the cost, in Eq. 3. */
function breakEven(inputs: Inputs, from: number): string {
  const { compared } = meanIncomes(inputs);
  const pull = (inputs.weights.income * compared[NEW_YORK]) / compared[from];
  return pull > 0 ? whole((inputs.weights.cost * inputs.cost.departure) / pull) : "no amount";
}

function describe(inputs: Inputs): string[] {
  const { size, represents, steps, consume, remit, readings } = inputs;
  const { paid } = meanIncomes(inputs);
  const settled = settledWealth(paid[NEW_YORK], consume, remit, readings.order);
  const weight = (represents / size).toLocaleString("en", { maximumSignificantDigits: 4 });
  return [
    `People: ${whole(size)}, each standing for ${weight}, for ${whole(steps)} steps. All start in rural Ecuador.`,
    `Urban jobs: enough for ${whole(inputs.urbanJobs * represents)} of ${whole(represents)} people.`,
    `Mean income a step: ${whole(paid[RURAL])} rural, ${whole(paid[URBAN])} urban, ${whole(paid[NEW_YORK])} in New York.`,
    Number.isFinite(settled)
      ? `The wealth of someone who stays in New York and remits settles at ${whole(settled)}.`
      : "Nothing is consumed or remitted, so wealth grows without limit.",
    `New York's income outweighs the cost of going at a wealth of ${breakEven(inputs, RURAL)} from the country, and ${breakEven(inputs, URBAN)} from a town.`,
    "Readings of the paper:",
    ...Object.entries(readings).map(([name, choice]) => `  ${name}: ${choice}`),
  ];
}

export const format: ModelFormat<Inputs> = {
  keys,
  isSource: () => false,
  sizeKey: () => ["size"],
  async load(given, { findings, place }) {
    const { data: settings } = schema.safeParse(given);
    if (!settings) return undefined;
    const { size, steps, flowsFrom } = settings;
    if (size > MAX_PEOPLE) {
      findings.errors.push({
        ...place(["size"]),
        cause: `${whole(size)} people need ${gigabytes(size * BYTES_A_PERSON)} of memory, and ${whole(MAX_PEOPLE)} are the most that can be numbered.`,
        fix: "Use a smaller size. Totals are weighted to `represents` whatever the size.",
      });
    }
    if (flowsFrom > steps) {
      findings.warnings.push({
        ...place(["steps"]),
        cause: `The run ends at step ${steps}, before flowsFrom (${flowsFrom}), so it gives no gross and net migration.`,
        fix: "Lower flowsFrom, or run more steps.",
      });
    }
    return inputsOf(settings);
  },
  memoryNeeded: ({ size }) => size * BYTES_A_PERSON,
  describe,
};
