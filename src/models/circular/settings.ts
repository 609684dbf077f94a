// The defaults are the printed values of Klabunde (2014), but for p0 and p2, which are fitted again.
// docs/circular.md gives the reasons, and those for each reading.
import { z } from "zod";
import { amount, share } from "../../processes/setting-types.js";
import { seriesSource } from "../../tables/own-series.js";

export const DEPARTURE_COST = 1110.26;
export const RETURN_COST = 1715.65;

const MAX_WORKERS = 500_000;
const year = z.int().min(1).max(3000);
const side = z.int().min(3).max(2000);
const term = z.number().min(-1).max(1);
const byAge = z.record(z.string().regex(/^(0|[1-9]\d*)$/, "give each group's first age, as in { 18: 0.008 }"), term);

const wage = seriesSource(z.number().positive()).describe("The mean yearly wage: a number, values by year or a file.");
const country = (spread: number, minimum: number) =>
  ({
    wage,
    wageFactor: z.number().positive().default(1).describe("Multiplies the mean wage in every year."),
    wageSpread: share.default(spread).describe("The standard deviation of firms' wages, over the mean (Eq. 8)."),
    minimumConsumption: amount.max(10).default(minimum).describe("What the jobless consume, over the mean wage."),
  }) as const;

export const circularKeys = {
  start: year.default(1975).describe("The first year with migration."),
  end: year.default(2008).describe("The run stops on 1 January of this year."),
  warmUp: z.int().min(0).max(200).default(15).describe("Steps before `start`, with its wages and no migration."),
  workers: z
    .strictObject({
      size: z.int().min(1).max(MAX_WORKERS).default(2860).describe("How many workers there are."),
      atHome: share.default(0.944).describe("The share who begin in the home country."),
      age: z.int().min(0).max(100).default(15).describe("Everybody's age at `start`."),
    })
    .prefault({})
    .describe("One generation of heads of household."),
  grid: z
    .strictObject({
      width: side.default(70).describe("Patches across each country."),
      height: side.default(100).describe("Patches down each country."),
      cityRadius: z
        .number()
        .min(1)
        .max(100)
        .default(6.2)
        .describe("In patches: the reach of links abroad, and a city."),
      forWorkers: z
        .int()
        .min(1)
        .default(2860)
        .describe("The workers that this land and the host's firms are for. More get more regions."),
    })
    .prefault({})
    .describe("The two countries' land."),
  home: z
    .strictObject({
      ...country(0.22, 0.3),
      workersPerFirm: z.number().min(1).default(13.6).describe("Sets the number of firms."),
    })
    .describe("The country of origin."),
  host: z
    .strictObject({ ...country(0.28, 0.7), firms: z.int().min(1).default(58).describe("The number of firms.") })
    .describe("The country of destination."),
  prices: z
    .strictObject({
      index: seriesSource(z.number().positive()).default(1).describe("Multiplies both wages, to give current money."),
      costs: z.enum(["fixed", "indexed"]).default("fixed").describe("Whether the index multiplies both costs too."),
    })
    .prefault({})
    .describe("Inflation. Wealth and debts are never indexed."),
  saving: z
    .strictObject({
      location: z.number().min(-10).max(10).default(0.616).describe("The skew-normal's ξ."),
      scale: amount.max(10).default(0.721).describe("The skew-normal's ω."),
      shape: z.number().default(-7.5).describe("The skew-normal's α."),
      debt: z.boolean().default(true).describe("Whether wealth may fall below zero."),
    })
    .prefault({})
    .describe("The share of earnings that is saved, drawn afresh each year."),
  network: z
    .strictObject({
      decay: share.default(0.02).describe("The strength that a link loses in a year apart, out of 1."),
      ownPatch: z
        .boolean()
        .default(false)
        .describe("Whether the Moore neighbourhood at home has one's own patch in it, and so one's workmates."),
    })
    .prefault({})
    .describe("Links between workers."),
  departure: z
    .strictObject({
      baseline: share.default(0.01).describe("p0 in Eq. 6."),
      perContact: share.default(0.02).describe("p2 in Eq. 6: added for each contact abroad."),
      perThousandFirst: share.default(0.0011).describe("p1 before a first trip, for each 1,000 of the wage gap."),
      perThousandLater: share.default(0.0035).describe("p1 after a first trip."),
      homePreference: z
        .array(z.strictObject({ weight: amount, penalty: term }))
        .min(1)
        .default([
          { weight: 57.85, penalty: 0 },
          { weight: 29.96, penalty: 0.003 },
          { weight: 7.83, penalty: 0.005 },
          { weight: 2.57, penalty: 0.007 },
          { weight: 1.09, penalty: 0.003 },
        ])
        .describe("p3 in Eq. 6, and how common each value is. The weights are rescaled."),
      byAge: byAge.default({ 18: 0.008, 31: -0.003, 46: -0.009 }).describe("p4 in Eq. 6, by each group's first age."),
      cost: seriesSource(amount).default(DEPARTURE_COST).describe("m1, the cost of an attempt."),
      withoutContacts: z
        .enum(["stay", "meanWage"])
        .default("meanWage")
        .describe("Someone with no contact abroad stays, or expects the host's mean wage."),
    })
    .prefault({})
    .describe("The decision to leave."),
  border: z
    .strictObject({
      enforcement: seriesSource(amount).describe("In any unit: a number, values by year or a file."),
      scaling: z
        .enum(["range", "peak", "none"])
        .default("range")
        .describe(
          "The chance of being stopped runs from the series' least to its most, from 0 to its most, or is as given.",
        ),
      factor: amount.default(1).describe("Multiplies the chance of being stopped, up to 1."),
      failuresPay: z.boolean().default(true).describe("Whether those who are stopped pay the cost."),
    })
    .describe("Border control."),
  return: z
    .strictObject({
      baseline: share.default(0.38).describe("q0 in Eq. 7."),
      perTie: amount.max(10).default(0.12).describe("q1 in Eq. 7."),
      ties: z
        .enum(["linkAge", "yearsApart", "strength"])
        .default("linkAge")
        .describe("A link home counts as 1 over its age, as 1 over the years apart, or as its strength."),
      byAge: byAge.default({ 18: 0.063, 31: 0.048, 46: 0.012 }).describe("q2 in Eq. 7, by each group's first age."),
      cost: seriesSource(amount).default(RETURN_COST).describe("m2, the cost of going home."),
      sameYear: z.boolean().default(false).describe("Whether a migrant may return in the year of leaving."),
    })
    .prefault({})
    .describe("The decision to go home."),
  bootstrap: z.int().min(0).max(100_000).default(1000).describe("Resamples for the power law's p-value; 0 skips it."),
};

export const circularSettings = z.object(circularKeys);
export type Settings = z.output<typeof circularSettings>;
