import type { PublishedEntry, PublishedFigure } from "../published.js";
import { INDICATORS } from "./indicators.js";
import type { Figures } from "./results.js";

const ENTRIES: readonly PublishedEntry[] = [
  ["meanMigrants", "mean_stock", "Migrants abroad, mean of the years", "Fig. 11", 369.17],
  ["cityMean", "city_mean", "Migrants a city, mean", "§7.2, 10,000 runs", 27.2],
  ["citySd", "city_sd", "Migrants a city, standard deviation", "§7.2, 10,000 runs", 60.1],
  ["cityMedian", "city_median", "Migrants a city, median", "§7.2, 10,000 runs", 4],
  ["cityMean", "city_mean_one_run", "Migrants a city, mean", "§7.2, one chosen run", 17.6],
  ["citySd", "city_sd_one_run", "Migrants a city, standard deviation", "§7.2, one chosen run", 54.9],
  ["cityMedian", "city_median_one_run", "Migrants a city, median", "§7.2, one chosen run", 2],
  ["cityMean", "city_mean_survey", "Migrants a city, mean", "§7.2, survey", 17.5],
  ["citySd", "city_sd_survey", "Migrants a city, standard deviation", "§7.2, survey", 54],
  ["cityMedian", "city_median_survey", "Migrants a city, median", "§7.2, survey", 1],
  ["cityExponent", "exponent", "Power law's exponent", "Fig. 5, one run", 2.7],
  ["cityCutoff", "cutoff", "Power law's cutoff, migrants", "Fig. 5, one run", 33],
  ["powerLawP", "power_law_p", "Power law's bootstrap p", "Fig. 5, one run", 0.68],
  ["cityExponent", "exponent_survey", "Power law's exponent", "§3.1, survey", 1.9],
  ["cityCutoff", "cutoff_survey", "Power law's cutoff, migrants", "§3.1, survey", 34],
  ["powerLawP", "power_law_p_survey", "Power law's bootstrap p", "§3.1, survey", 0.425],
  ["cityExponent", "exponent_subsample", "Power law's exponent", "§3.1, subsample", 2.2],
  ["cityCutoff", "cutoff_subsample", "Power law's cutoff, migrants", "§3.1, subsample", 15],
  ["powerLawP", "power_law_p_subsample", "Power law's bootstrap p", "§3.1, subsample", 0.845],
  ["largestCityShare", "largest_city_share_survey", "Share of migrants in the largest city", "§3.1, survey", 0.2],
  ["favouriteCityShare", "favourite_city_share_survey", "Share of one neighbourhood in one city", "§3.2, survey", 0.65],
  ["tripMean", "trips_mean_survey", "Departures a worker, mean", "§3.3, survey", 0.964],
  ["tripSd", "trips_sd_survey", "Departures a worker, standard deviation", "§3.3, survey", 2.785],
  ["negativeBinomialP", "negative_binomial_p_survey", "Negative binomial's p for departures", "§3.3, survey", 0.12],
  ["homeFirms", "home_firms", "Firms at home", "§6", 199],
  ["movingCost", "moving_cost", "Cost of a paid attempt, dollars", "Table 7", 1110.26],
  ["savingMean", "saving_mean", "Saving rate, mean", "implied by Table 7", 0.046],
  ["savingSd", "saving_sd", "Saving rate, standard deviation", "implied by Table 7", 0.441],
  ["dissavingShare", "saving_negative_share", "Share of saving rates below zero", "implied by Table 7", 0.39],
];

/** docs/circular.md says how each was fitted. */
const FITTED = ["meanMigrants", "cityMean", "citySd", "cityMedian", "cityExponent", "tripMean", "tripSd", "movingCost"];
const HEADLINES = ["mean_stock", "city_mean", "city_sd", "exponent", "trips_mean_survey", "trips_sd_survey"];

/** Ours beside the figures of Klabunde (2014). `errors` has the standard errors that one run can give. */
export function publishedFigures(figures: Figures, errors: Figures): PublishedFigure[] {
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return ENTRIES.map(([figure, quantity, label, source, published]) => ({
    ...{ quantity, label, source, published },
    simulated: orNull(figures[figure]),
    se: orNull(errors[figure]),
    basis: FITTED.includes(figure) ? "fitted" : "independent",
    indicator: figure in INDICATORS ? figure : undefined,
    isHeadline: HEADLINES.includes(quantity),
  }));
}
