import type { Estimate } from "../../jackknife.js";
import type { PublishedEntry, PublishedFigure } from "../../published.js";
import type { Group, Totals } from "./totals.js";

const HEADLINES: readonly PublishedEntry[] = [
  ["percentMoving", "percent_moving", "Move abroad, %", "Tables 14 and 15", 17.23],
  ["yearsPerMove", "years_per_move", "Years a move", "Tables 14 and 15", 5.51],
  ["movesPerMover", "moves_per_mover", "Moves a mover", "Tables 14 and 15", 1.2],
  ["yearsAbroad", "years_abroad", "Years abroad a person", "Table 15", 1.14],
];

const OTHERS: readonly PublishedEntry[] = [
  ["percentMoving", "percent_moving_survey", "Move abroad, %", "Table 14, survey", 19.2],
  ["yearsPerMove", "years_per_move_survey", "Years a move", "Table 14, survey", 4.39],
  ["movesPerMover", "moves_per_mover_survey", "Moves a mover", "Table 14, survey", 1.18],
  ["husbandsPercentMoving", "husbands_percent_moving", "Married men: move abroad, %", "Table 16", 23.03],
  ["husbandsYearsPerMove", "husbands_years_per_move", "Married men: years a move", "Table 16", 4.85],
  ["husbandsMovesPerMover", "husbands_moves_per_mover", "Married men: moves a mover", "Table 16", 1.28],
  ["husbandsYearsAbroad", "husbands_years_abroad", "Married men: years abroad", "Table 16", 1.43],
  ["marriedPercentAbroad", "married_percent_abroad", "Years abroad that are married people's, %", "§8.2", 17.2],
  ["legalWagePremium", "legal_wage_premium", "Gain in wage from legal status, %", "§7.1", 18],
  ["percentMarried", "percent_married_survey", "Married, % of full histories", "Table 1, survey", 76.24],
  // 192 + 994 of 6,457 + 41,069 people, and 722 + 162 of 6,457.
  ["percentLegal", "percent_legal_survey", "Gain legal status, %", "Tables 1 and 2, survey", 2.5],
  ["percentMovingInternally", "percent_moving_internally_survey", "Move internally, %", "Table 1, survey", 13.7],
];

/** The targets in scenarios/mexico-choice-targets.csv. */
const FITTED = [...HEADLINES.map(([indicator]) => indicator), "percentMarried", "percentLegal"];

/** Departures in the paper's model and its survey, and then returns, in per cent a year. */
type Rates = readonly [group: Group, label: string, ...percents: [number, number, number, number]];

const TABLE_12: readonly Rates[] = [
  ["all", "everyone", 2.6, 2.37, 10.1, 8.5],
  ["unauthorised", "unauthorised", 2.53, 2.19, 10.1, 9.31],
  ["legal", "legal", 16.55, 40.83, 9.78, 4.52],
  ["husbands", "husbands", 1.45, 3.3, 22.26, 29.03],
  ["wives", "wives", 0.00073, 0.0027, 33.87, 25.48],
  ["single", "single, full history", 3.46, 2.15, 10.89, 24.93],
  ["partial", "partial history", 2.63, 2.46, 9.33, 5.64],
];

const TABLE_13: readonly Rates[] = [
  ["education0", "0–4 school years", 2.38, 2.07, 11.55, 11.87],
  ["education1", "5–8 school years", 2.99, 2.97, 10.42, 8.93],
  ["education2", "9–11 school years", 3.41, 2.69, 10.65, 8.1],
  ["education3", "12 school years", 1.81, 1.92, 7.23, 6],
  ["education4", "13+ school years", 0.81, 0.79, 7.96, 7.47],
];

/** These groups are most of the sample, so their departures follow from the fitted share who move. */
const NEARLY_EVERYONE: readonly Group[] = ["all", "unauthorised", "partial"];

function rateFigures(totals: Totals, table: string, [group, label, ...percents]: Rates): PublishedFigure[] {
  const estimates = [totals.percentDeparting(group), totals.percentReturning(group)];
  return percents.map((published, at) => {
    const [way, isSurvey] = [at >> 1, at % 2 === 1];
    return {
      quantity: `${["departing", "returning"][way]}_${group}${isSurvey ? "_survey" : ""}`,
      label: `${["Departures", "Returns"][way]}, % a year: ${label}`,
      source: isSurvey ? `${table}, survey` : table,
      published,
      simulated: estimates[way].value,
      se: estimates[way].se,
      basis: way === 0 && NEARLY_EVERYONE.includes(group) ? "fitted" : "independent",
    };
  });
}

/** Lessem (2017). A source that does not say "survey" is the paper's own simulation. */
export function publishedFigures(totals: Totals, figures: Record<string, Estimate>): PublishedFigure[] {
  const wholeRun = [...HEADLINES, ...OTHERS].map((entry): PublishedFigure => {
    const [indicator, quantity, label, source, published] = entry;
    return {
      ...{ quantity, label, source, published, indicator },
      simulated: figures[indicator].value,
      se: figures[indicator].se,
      basis: FITTED.includes(indicator) ? "fitted" : "independent",
      isHeadline: HEADLINES.includes(entry),
    };
  });
  const hasPapersLevels = totals.educationGroups.length === TABLE_13.length;
  return [
    ...wholeRun,
    ...TABLE_12.flatMap((rates) => rateFigures(totals, "Table 12", rates)),
    ...(hasPapersLevels ? TABLE_13 : []).flatMap((rates) => rateFigures(totals, "Table 13", rates)),
  ];
}
