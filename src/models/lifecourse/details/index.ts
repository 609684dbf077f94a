import { MemoryError, requireMemory } from "../../memory.js";
import type { Outcome } from "../../outcome.js";
import type { Counts } from "../results/counts.js";
import type { Details, EndedRun } from "./ended-run.js";
import { mortality } from "./mortality.js";
import { rateChecks } from "./rate-checks.js";
import { spells } from "./spells.js";
import { states } from "./states.js";

const DETAILS: readonly Details[] = [mortality, states, spells, rateChecks];

/** The details grow only as the tally is visited, so memory is checked each time that this many cells have been. */
const CELLS_A_CHECK = 2 ** 15;

function heldToMemory({ counts, inputs }: EndedRun): Counts {
  let visited = 0;
  function checked<Cell extends number[]>(visit?: (...cell: Cell) => void): typeof visit {
    if (visit === undefined) return undefined;
    return (...cell) => {
      if (visited++ % CELLS_A_CHECK === 0) requireMemory(inputs, 0);
      visit(...cell);
    };
  }
  return {
    ...counts,
    visit: ({ stock, exposure, events }) =>
      counts.visit({ stock: checked(stock), exposure: checked(exposure), events: checked(events) }),
  };
}

/** The outcome with the details that come from the tally added to `others`, or with none if they do not fit in memory. */
export function withDetails(outcome: Outcome, run: EndedRun, others: Outcome["details"]): Outcome {
  const checked = { ...run, counts: heldToMemory(run) };
  try {
    return { ...outcome, details: Object.assign({}, others, ...DETAILS.map((tablesOf) => tablesOf(checked))) };
  } catch (error) {
    if (error instanceof MemoryError) return { ...outcome, detailsDidNotFit: true };
    throw error;
  }
}
