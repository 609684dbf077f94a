import type { IndicatorMeaning } from "../../engine/indicators.js";

type Kind = IndicatorMeaning["kind"];

const charted = (kind: Kind, title: string, unit: string): IndicatorMeaning => ({ kind, chart: { title, unit } });
const all = (kind: Kind, names: string): Record<string, IndicatorMeaning> =>
  Object.fromEntries(names.split(" ").map((name) => [name, { kind }]));

/** A test holds these to the manual's. */
export const INDICATORS: Readonly<Record<string, IndicatorMeaning>> = {
  population: charted("stock", "Population over time", "People"),
  births: charted("events", "Births over time", "People a year"),
  deaths: charted("events", "Deaths over time", "People a year"),
  tfr: charted("meanOfFlow", "Total fertility rate", "Births a woman"),
  e0: charted("meanOfFlow", "Life expectancy at birth", "Years"),
  marriages: charted("events", "Marriages over time", "Couples a year"),
  divorces: charted("events", "Divorces over time", "Couples a year"),
  householdSize: charted("meanOfStock", "Mean household size", "People"),
  immigrations: charted("events", "Immigrants over time", "People a year"),
  emigrations: charted("events", "Emigrants over time", "People a year"),
  migrations: charted("events", "Migrations over time", "People a year"),
  returns: charted("events", "Returns over time", "People a year"),
  failedMigrations: charted("events", "Failed migrations over time", "People a year"),
  inIntention: charted("stage", "People who intend to migrate", "People"),
  remittances: charted("flow", "Remittances over time", "Money a year"),
  ...all("events", "netMigration agedOut retirements widowhoods netDepartures"),
  ...all("flow", "marriagesDrawn wages pensions capitalBroughtIn consumption migrationCosts capitalTakenOut"),
  ...all("stock", "residents households capital"),
  ...all("stage", "inPlanning inPreparation"),
  ...all("meanOfStock", "links meanCapital debtShare remittanceShare wivesWithCoWife polygynousHusbands"),
  ...all("meanOfStock", "singulateMeanAge employedShare attitude norm control intention"),
  ...all("meanOfFlow", "marriageDelay ageAtFirstMarriage ageGap"),
};
