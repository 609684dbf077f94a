import type { Estimate } from "../../jackknife.js";
import type { Population, Totals } from "./totals.js";

/** The whole-run indicators, by name. */
export function wholeRunFigures(totals: Totals): Record<string, Estimate> {
  const measures = (of: Population): Estimate[] => [
    totals.ratio(`${of}.movers`, `${of}.people`, 100),
    totals.ratio(`${of}.yearsAbroad`, `${of}.moves`),
    totals.ratio(`${of}.moves`, `${of}.movers`),
    totals.ratio(`${of}.yearsAbroad`, `${of}.people`),
  ];
  const [percentMoving, yearsPerMove, movesPerMover, yearsAbroad] = measures("neverLegal");
  const [husbandsPercentMoving, husbandsYearsPerMove, husbandsMovesPerMover, husbandsYearsAbroad] =
    measures("marriedMen");
  const ratio = totals.ratio("legalWageRatios", "unauthorisedWages", 100);
  return {
    ...{ percentMoving, yearsPerMove, movesPerMover, yearsAbroad },
    ...{ husbandsPercentMoving, husbandsYearsPerMove, husbandsMovesPerMover, husbandsYearsAbroad },
    marriedPercentAbroad: totals.ratio("marriedYearsAbroad", "fullYearsAbroad", 100),
    percentMarried: totals.ratio("fullMarried", "full", 100),
    percentLegal: totals.ratio("legal", "people", 100),
    percentMovingInternally: totals.ratio("fullInternalMovers", "full", 100),
    legalWagePremium: { value: ratio.value === null ? null : ratio.value - 100, se: ratio.se },
  };
}
