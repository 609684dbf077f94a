// A job's result is bare numbers, so what they mean is listed here. A test holds the lists to the manual's.

const EVENTS = [
  ...["births", "deaths", "immigrations", "emigrations", "netMigration", "agedOut", "retirements"],
  ...["marriages", "divorces", "widowhoods", "migrations", "failedMigrations", "returns", "netDepartures"],
];
const IN_A_STAGE = ["inIntention", "inPlanning", "inPreparation"];
const FLOWS = [
  ...EVENTS,
  ...["marriagesDrawn", "wages", "pensions", "capitalBroughtIn", "consumption"],
  ...["migrationCosts", "capitalTakenOut", "remittances"],
];
const STOCKS = ["population", "residents", "households", "capital", ...IN_A_STAGE];
const MEANS_OF_STOCKS = [
  ...["householdSize", "links", "meanCapital", "debtShare", "remittanceShare"],
  ...["wivesWithCoWife", "polygynousHusbands", "singulateMeanAge", "employedShare"],
  ...["attitude", "norm", "control", "intention"],
];
const MEANS_OF_FLOWS = ["tfr", "e0", "marriageDelay", "ageAtFirstMarriage", "ageGap"];

export function isListed(indicator: string): boolean {
  return [FLOWS, STOCKS, MEANS_OF_STOCKS, MEANS_OF_FLOWS].some((names) => names.includes(indicator));
}

/** How an indicator's years make one figure. The mean suits any indicator, and so also one that is not listed. */
export function overTheRun(indicator: string): "total" | "final" | "mean" {
  return FLOWS.includes(indicator) ? "total" : STOCKS.includes(indicator) ? "final" : "mean";
}

/** Whether it is taken at a moment, and not over a year. */
export function isStock(indicator: string): boolean {
  return STOCKS.includes(indicator) || MEANS_OF_STOCKS.includes(indicator);
}

/** Without migration nobody migrates; but without a budget, wages are unknown, not nil. */
export function isZeroIfAbsent(indicator: string): boolean {
  return EVENTS.includes(indicator) || IN_A_STAGE.includes(indicator);
}
