import { sumOf } from "../../engine/collections.js";
import { keyOfSeed, Sequence } from "../../engine/random.js";
import type { ResultTable } from "../../tables/results.js";
import { arrayBytes } from "../memory.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { Pace } from "../pace.js";
import type { PublishedFigure } from "../published.js";
import type { CircularInputs } from "./inputs.js";
import { HOME } from "./land.js";
import { networkBytes } from "./network.js";
import { publishedFigures } from "./published.js";
import { Regions } from "./regions.js";
import { type Figures, flowFigures, type Results, resultsOf, stocksOf } from "./results.js";
import { Flows, Schedule } from "./schedule.js";
import { bootstrapPowerLaw } from "./statistics/power-law.js";
import { type Analyses, detailsOf, tablesOf } from "./tables.js";

function indicatorTable(
  start: number,
  stocks: readonly Figures[],
  flows: readonly Flows[],
  last: Figures,
): ResultTable {
  const rows = stocks.flatMap((stock, index) =>
    [stock, index < flows.length ? flowFigures(flows[index]) : last]
      .flatMap(Object.entries)
      .filter(([, value]) => Number.isFinite(value))
      .map(([indicator, value]) => ({ year: start + index, indicator, sex: "all", value })),
  );
  return { columns: ["year", "indicator", "sex", "value"], rows };
}

async function analyse({ inputs, key }: Regions, { citySizes, powerLaw, trips, legs }: Results): Promise<Analyses> {
  const { fitTripCounts } = await import("./statistics/trip-counts.js");
  const random = new Sequence(key, "bootstrap");
  const isWanted = powerLaw !== undefined && inputs.bootstrap > 0;
  return {
    bootstrap: isWanted ? bootstrapPowerLaw(citySizes, powerLaw, inputs.bootstrap, () => random.uniform()) : undefined,
    departures: fitTripCounts(trips),
    legs: fitTripCounts(legs),
  };
}

function besideThePaper(
  regions: Regions,
  flows: readonly Flows[],
  results: Results,
  made?: Analyses,
): PublishedFigure[] {
  const { countries, failuresPay } = regions.inputs;
  const paid = sumOf(flows, (year) => year.migrations + (failuresPay ? year.failedMigrations : 0));
  const figures = {
    ...results.figures,
    homeFirms: countries[HOME].firms,
    movingCost: sumOf(flows, (year) => year.departureCosts) / paid,
    powerLawP: made?.bootstrap?.p ?? Number.NaN,
    negativeBinomialP: made?.departures?.negativeBinomial.ks.p ?? Number.NaN,
  };
  // Workers copy each other, so their spread within a run is no guide to the error of a mean. Replicates give that.
  return publishedFigures(figures, { powerLawP: made?.bootstrap?.se ?? Number.NaN });
}

async function run(inputs: CircularInputs, options: RunOptions): Promise<Outcome> {
  const { start, years, warmUp, size } = inputs;
  const regions = new Regions(inputs, keyOfSeed(options.seed));
  let bytesOfRegion = 0;
  const pace = new Pace(options, inputs, () => arrayBytes(regions) + bytesOfRegion);
  const stocks: Figures[] = [];
  const flows = years.map(() => new Flows());
  for (let region = 0; region < inputs.regions; region++) {
    const world = regions.found(region);
    const schedule = new Schedule(world);
    bytesOfRegion = arrayBytes(world, schedule) + networkBytes(inputs);
    for (let index = -warmUp; index < years.length; index++) {
      if (index >= 0) stocks[index] = stocksOf(world, stocks[index]);
      schedule.step(years[Math.max(0, index)], index >= 0, flows[index]);
      if (pace.isPauseDue) await pace.pause((region + world.step / (warmUp + years.length)) / inputs.regions);
    }
    stocks[years.length] = stocksOf(world, stocks[years.length]);
    regions.keep(region, world);
  }

  const results = resultsOf(regions, stocks, flows);
  const analyses = options.indicatorsOnly ? undefined : await analyse(regions, results);
  return {
    people: size,
    events: sumOf(flows, ({ migrations, returns }) => migrations + returns),
    weight: 1,
    tables: {
      indicators: indicatorTable(start, stocks, flows, results.figures),
      ...(analyses && tablesOf(regions, results, analyses)),
    },
    details: analyses && options.details ? detailsOf(regions, analyses) : undefined,
    published: besideThePaper(regions, flows, results, analyses),
    warnings: [],
  };
}

export const model: Model<CircularInputs> = { run };
