import { sumOf } from "../../engine/collections.js";
import { type Geography, geographyOf, sharedDestinations } from "./cities.js";
import type { Regions } from "./regions.js";
import type { Flows } from "./schedule.js";
import { fitPowerLaw, type PowerLawFit } from "./statistics/power-law.js";
import { NONE, type World } from "./world.js";

/** Indicators by name. NaN stands for one that the run cannot give. */
export type Figures = Readonly<Record<string, number>>;

/** A region's stocks, added to those of the regions before it. */
export function stocksOf(world: World, before: Figures = {}): Figures {
  let migrants = 0;
  let jobless = 0;
  let capital = 0;
  for (let worker = 0; worker < world.size; worker++) {
    migrants += +world.isAbroad(worker);
    jobless += +(world.employer[worker] === NONE);
    capital += world.wealth[worker];
  }
  const links = world.network.ends / world.inputs.size;
  const own = { population: world.size, residents: world.size - migrants, migrants, jobless, capital, links };
  return Object.fromEntries(Object.entries(own).map(([name, value]) => [name, value + (before[name] ?? 0)]));
}

export function flowFigures(flows: Flows): Figures {
  const { migrations, failedMigrations, returns, wages, consumption } = flows;
  const migrationCosts = flows.departureCosts + flows.returnCosts;
  const netDepartures = migrations - returns;
  return { migrations, failedMigrations, returns, netDepartures, wages, consumption, migrationCosts };
}

/** The mean and standard deviation of a sample in which `frequencies[k]` cases have the value k. */
function meanAndSd(frequencies: readonly number[]): [number, number] {
  const cases = sumOf(frequencies, (count) => count);
  const mean = sumOf(frequencies, (count, value) => count * value) / cases;
  return [mean, Math.sqrt(sumOf(frequencies, (count, value) => count * (value - mean) ** 2) / (cases - 1))];
}

function frequenciesOf(values: Iterable<number>): number[] {
  const frequencies = [0];
  for (const value of values) {
    while (frequencies.length <= value) frequencies.push(0);
    frequencies[value]++;
  }
  return frequencies;
}

/** What is measured once, when the run has ended. */
export interface Results {
  readonly geography: Geography;
  /** The largest first. */
  readonly citySizes: readonly number[];
  readonly powerLaw: PowerLawFit | undefined;
  /** How many workers made 0, 1, 2… departures, and as many crossings either way. */
  readonly trips: readonly number[];
  readonly legs: readonly number[];
  readonly figures: Figures;
}

/** `stocks` are those at the start and after each of the steps that `flows` cover. */
export function resultsOf(regions: Regions, stocks: readonly Figures[], flows: readonly Flows[]): Results {
  const geography = geographyOf(regions);
  const citySizes = geography.cities.map(({ members }) => members.length);
  const cities = citySizes.length;
  const powerLaw = fitPowerLaw(citySizes);
  const trips = frequenciesOf(regions.trips);
  const legs = frequenciesOf(regions.trips.map((count, worker) => 2 * count - +regions.isAbroad(worker)));
  const sharing = sharedDestinations(geography);
  const [cityMean, citySd] = meanAndSd(frequenciesOf(citySizes));
  const [tripMean, tripSd] = meanAndSd(trips);
  const [legMean, legSd] = meanAndSd(legs);
  const savers = sumOf(flows, (year) => year.savers);
  const savingMean = sumOf(flows, (year) => year.savingSum) / savers;
  const everMigrants = regions.size - trips[0];
  const figures = {
    meanMigrants: sumOf(stocks.slice(1), ({ migrants }) => migrants) / flows.length,
    everMigrants,
    cities,
    cityMean,
    citySd: cities > 1 ? citySd : Number.NaN,
    cityMedian: (citySizes[(cities - 1) >> 1] + citySizes[cities >> 1]) / 2,
    largestCityShare: citySizes[0] / everMigrants,
    cityExponent: powerLaw?.exponent ?? Number.NaN,
    cityCutoff: powerLaw?.cutoff ?? Number.NaN,
    neighboursTogether: sharing.neighbours,
    anyTwoTogether: sharing.anyTwo,
    favouriteCityShare: sharing.favourite,
    ...{ tripMean, tripSd, legMean, legSd, savingMean },
    savingSd: Math.sqrt(Math.max(0, sumOf(flows, (year) => year.savingSquares) / savers - savingMean ** 2)),
    dissavingShare: sumOf(flows, (year) => year.dissavers) / savers,
  };
  return { geography, citySizes, powerLaw, trips, legs, figures };
}
