import type { IndicatorMeaning } from "../../engine/indicators.js";

const WHOLE_RUN = [
  ...["percentMoving", "yearsPerMove", "movesPerMover", "yearsAbroad"],
  ...["husbandsPercentMoving", "husbandsYearsPerMove", "husbandsMovesPerMover", "husbandsYearsAbroad"],
  ...["marriedPercentAbroad", "percentMarried", "percentLegal", "percentMovingInternally", "legalWagePremium"],
];

/** The indicators that only this model has. docs/dynamic-choice.md defines them. */
export const INDICATORS: Record<string, IndicatorMeaning> = {
  personYears: { kind: "flow" },
  personYearsAbroad: { kind: "flow", chart: { title: "People of the sample abroad", unit: "People" } },
  percentDeparting: { kind: "meanOfFlow", chart: { title: "Departure rate", unit: "% a year" } },
  percentReturning: { kind: "meanOfFlow", chart: { title: "Return rate", unit: "% a year" } },
  ...Object.fromEntries(WHOLE_RUN.map((name) => [name, { kind: "wholeRun" }])),
};
