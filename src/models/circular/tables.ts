// The tables of a run, beside `indicators`. An empty cell is a figure that the run cannot give.
//
// Files:
//   cities     rank,x,y,migrants,shareAtLeast,fittedShareAtLeast
//              A row a city, the largest first. The shares are of cities; the fitted one is empty below the cutoff.
//   power-law  exponent,cutoff,tail,cities,distance,p,pSe,resamples   One row, or none if no law can be fitted.
//   trips      counting,trips,people,poisson,negativeBinomial         `counting` is departures or legs.
//   trip-fits  counting,distribution,mean,sd,size,ksDistance,ksP,binnedKsDistance,binnedKsP,chiSquare,degrees,chiSquareP
//   series     year,homeWage,hostWage,departureCost,returnCost,crossingProbability
// Details, for the report:
//   tripClasses  counting,least,most,people,poisson,negativeBinomial  The paper's 0, 1–2, 3–4…; the last has no `most`.
//   land         width,height,cityRadius,cell                          One row. `cell` is the side of a map's square.
//   map          country,x,y,workers,firms,origins,destinations
//                Squares with anything in them, by their first patch. `country` is home or host; `workers` are those
//                there at the end; `origins` and `destinations` are the home patches and last trips of all migrants.

import { type ResultTable, tableOf, type Value } from "../../tables/results.js";
import type { CircularInputs } from "./inputs.js";
import type { Regions } from "./regions.js";
import type { Results } from "./results.js";
import { shareReaching } from "./statistics/power-law.js";
import type { TripCounts } from "./statistics/trip-counts.js";
import { NONE } from "./world.js";

const MAX_SQUARES_ACROSS = 100;

/** The costly analyses, which an experiment's runs leave out. */
export interface Analyses {
  readonly bootstrap: { readonly p: number; readonly se: number } | undefined;
  readonly departures: TripCounts | undefined;
  readonly legs: TripCounts | undefined;
}

type Cells = readonly (Value | undefined)[];

function byCounting(analyses: Analyses, lines: (fit: TripCounts, counting: "departures" | "legs") => Cells[]): Cells[] {
  return (["departures", "legs"] as const).flatMap((counting) => {
    const fit = analyses[counting];
    return fit ? lines(fit, counting).map((cells) => [counting, ...cells]) : [];
  });
}

function cityTable({ land }: Regions, { geography, citySizes, powerLaw }: Results): ResultTable {
  const atLeast = new Map(citySizes.map((size, index) => [size, (index + 1) / citySizes.length]));
  const fitted = (size: number): number | null =>
    powerLaw && size >= powerLaw.cutoff ? (shareReaching(powerLaw, size) * powerLaw.tail) / citySizes.length : null;
  return tableOf(
    "rank,x,y,migrants,shareAtLeast,fittedShareAtLeast",
    geography.cities.map(({ centre, members: { length } }, index) => [
      ...[index + 1, ...land.onMap(centre)],
      ...[length, atLeast.get(length), fitted(length)],
    ]),
  );
}

function seriesTable({ years }: CircularInputs): ResultTable {
  return tableOf(
    "year,homeWage,hostWage,departureCost,returnCost,crossingProbability",
    years.map((one) => [one.year, ...one.meanWage, one.departureCost, one.returnCost, one.crossing]),
  );
}

export function tablesOf(regions: Regions, results: Results, analyses: Analyses): Record<string, ResultTable> {
  const { powerLaw: law, citySizes } = results;
  const { p, se } = analyses.bootstrap ?? {};
  const frequencies = { departures: results.trips, legs: results.legs };
  return {
    cities: cityTable(regions, results),
    "power-law": tableOf(
      "exponent,cutoff,tail,cities,distance,p,pSe,resamples",
      law
        ? [[law.exponent, law.cutoff, law.tail, citySizes.length, law.distance, p, se, regions.inputs.bootstrap]]
        : [],
    ),
    trips: tableOf(
      "counting,trips,people,poisson,negativeBinomial",
      byCounting(analyses, ({ poisson, negativeBinomial }, counting) =>
        frequencies[counting].map((people, trips) => [
          ...[trips, people],
          ...[poisson.expected[trips], negativeBinomial.expected[trips]],
        ]),
      ),
    ),
    "trip-fits": tableOf(
      "counting,distribution,mean,sd,size,ksDistance,ksP,binnedKsDistance,binnedKsP,chiSquare,degrees,chiSquareP",
      byCounting(analyses, ({ mean, sd, poisson, negativeBinomial }) =>
        [poisson, negativeBinomial].map(({ ks, ksInClasses, chiSquare }, index) => [
          ...[["poisson", "negative binomial"][index], mean, sd, [null, negativeBinomial.size][index]],
          ...[ks.distance, ks.p, ksInClasses.distance, ksInClasses.p],
          ...[chiSquare?.statistic, chiSquare?.degrees, chiSquare?.p],
        ]),
      ),
    ),
    series: seriesTable(regions.inputs),
  };
}

function mapTable({ land, patch, origin, destination, firms }: Regions, cell: number): ResultTable {
  const [width, height] = land.mapSize;
  const squares = new Map<number, number[]>();
  const count = (at: number, column: number): void => {
    const [x, y] = land.onMap(at).map((place) => place - (place % cell));
    const corner = (land.countryOf(at) * height + y) * width + x;
    const counts = squares.get(corner) ?? [0, 0, 0, 0];
    counts[column]++;
    squares.set(corner, counts);
  };
  for (const firm of firms) count(firm.patch, 1);
  for (const [worker, at] of patch.entries()) {
    count(at, 0);
    if (destination[worker] === NONE) continue;
    count(origin[worker], 2);
    count(destination[worker], 3);
  }
  return tableOf(
    "country,x,y,workers,firms,origins,destinations",
    [...squares]
      .sort(([a], [b]) => a - b)
      .map(([corner, counts]) => [
        corner < width * height ? "home" : "host",
        corner % width,
        Math.floor(corner / width) % height,
        ...counts,
      ]),
  );
}

export function detailsOf(regions: Regions, analyses: Analyses): Record<string, ResultTable> {
  const { cityRadius } = regions.inputs;
  const [width, height] = regions.land.mapSize;
  const cell = Math.ceil(Math.max(width, height) / MAX_SQUARES_ACROSS);
  return {
    tripClasses: tableOf(
      "counting,least,most,people,poisson,negativeBinomial",
      byCounting(analyses, ({ classes, poisson, negativeBinomial }) =>
        classes.map(({ least, most, people }, index) => [
          ...[least, most, people],
          ...[poisson.expectedInClasses[index], negativeBinomial.expectedInClasses[index]],
        ]),
      ),
    ),
    land: tableOf("width,height,cityRadius,cell", [[width, height, cityRadius, cell]]),
    map: mapTable(regions, cell),
  };
}
