import { charted, type IndicatorMeaning, ofKind } from "../engine/indicators.js";

/** The indicators that come from a run's tally of people and events, whichever processes moved them. */
export const GENERAL_INDICATORS: Readonly<Record<string, IndicatorMeaning>> = {
  population: charted("stock", "Population over time", "People"),
  births: charted("events", "Births over time", "People a year"),
  deaths: charted("events", "Deaths over time", "People a year"),
  tfr: charted("meanOfFlow", "Total fertility rate", "Births a woman"),
  e0: charted("meanOfFlow", "Life expectancy at birth", "Years"),
  marriages: charted("events", "Marriages over time", "Couples a year"),
  divorces: charted("events", "Divorces over time", "Couples a year"),
  immigrations: charted("events", "Immigrants over time", "People a year"),
  emigrations: charted("events", "Emigrants over time", "People a year"),
  ...ofKind("events", "netMigration", "agedOut", "widowhoods"),
  ...ofKind("stock", "residents"),
  ...ofKind("meanOfStock", "singulateMeanAge", "employedShare"),
};
