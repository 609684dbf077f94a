import type { IndicatorMeaning } from "../../engine/indicators.js";

/** The indicators that only this model has. docs/circular.md defines them. */
export const INDICATORS: Record<string, IndicatorMeaning> = {
  migrants: { kind: "stock", chart: { title: "Migrants abroad", unit: "People" } },
  jobless: { kind: "stock" },
  meanMigrants: { kind: "wholeRun" },
  everMigrants: { kind: "wholeRun" },
  cities: { kind: "wholeRun" },
  cityMean: { kind: "wholeRun" },
  citySd: { kind: "wholeRun" },
  cityMedian: { kind: "wholeRun" },
  largestCityShare: { kind: "wholeRun" },
  cityExponent: { kind: "wholeRun" },
  cityCutoff: { kind: "wholeRun" },
  neighboursTogether: { kind: "wholeRun" },
  anyTwoTogether: { kind: "wholeRun" },
  favouriteCityShare: { kind: "wholeRun" },
  tripMean: { kind: "wholeRun" },
  tripSd: { kind: "wholeRun" },
  legMean: { kind: "wholeRun" },
  legSd: { kind: "wholeRun" },
  savingMean: { kind: "wholeRun" },
  savingSd: { kind: "wholeRun" },
  dissavingShare: { kind: "wholeRun" },
};
