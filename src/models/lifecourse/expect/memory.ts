import { sumOf } from "../../../engine/collections.js";
import { isFullyListed } from "../results/listed-states.js";
import type { Layout } from "./projection.js";

/** The ages that have a noticeable share of anyone, where people die. */
const USUAL_AGES = 110;
/** What a row of `population` takes, and a move between two statuses while the equations are set up. */
const BYTES_A_ROW = 200;
const BYTES_A_MOVE = 150;

/** Roughly, the memory that a solution needs. Unlike a simulation, it has a share of a person in every cell. */
export function bytesToSolve({ inputs, rules, statuses, cohorts }: Layout): number {
  const { space } = statuses;
  const births = cohorts.map(({ born }) => Math.floor(born));
  const ages = Math.min(inputs.maxAge + 1, USUAL_AGES, 2 * new Set(births).size);
  const cells = ages * Math.ceil(inputs.end - inputs.start);
  const ledger = 8 * cells * 2 * (space.size + rules.kinds.length);
  // Rows and moves are overestimated, since many states may be out of reach. That must not refuse a modest scenario.
  if (isFullyListed(space)) return ledger;
  const destinations = sumOf(rules.observed.risks, ({ hazard }) =>
    hazard.schedules.reduce((most, { destinations }) => Math.max(most, destinations.length), 0),
  );
  return ledger + BYTES_A_ROW * cells * space.size + BYTES_A_MOVE * statuses.size * destinations;
}
