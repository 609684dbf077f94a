import { total } from "../../engine/collections.js";
import { type Key, keyOfSeed } from "../../engine/random.js";
import type { ResultTable, Value } from "../../tables/results.js";
import type { Estimate } from "../jackknife.js";
import { arrayBytes } from "../memory.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { Pace } from "../pace.js";
import { density } from "./density.js";
import { distributions } from "./distributions.js";
import { bySize, type SizeClass, sizeTable } from "./family-sizes.js";
import { publishedFigures } from "./figures.js";
import { BorderFlows } from "./flows.js";
import { type Inputs, NEW_YORK, RURAL, URBAN } from "./inputs.js";
import { migrate } from "./migration.js";
import { earnAndConsume, remit } from "./money.js";
import { foundPeople, type People } from "./people.js";
import { RandomStream } from "./random-stream.js";
import { percentIn, RegionalSummary } from "./regions.js";

/** Rehm and Naqvi (2013), Fig. 1. */
const EARLY_STEPS = 7;

interface Census {
  readonly regions: RegionalSummary;
  readonly sizes: readonly SizeClass[];
  readonly tables: Record<string, ResultTable>;
}

/** Taken before the last step's moves, so that income and remittances belong to the region where they were had. */
function takeCensus(people: People, inputs: Inputs, key: Key, withTables: boolean): Census {
  const weight = inputs.represents / inputs.size;
  const regions = new RegionalSummary(people, inputs.represents);
  const sizes = bySize(people);
  if (!withTables) return { regions, sizes, tables: {} };
  const tables = {
    regions: regions.table(),
    distributions: distributions(people, weight),
    "family-sizes": sizeTable(sizes, weight),
    density: density(people, key, weight),
  };
  return { regions, sizes, tables };
}

async function run(inputs: Inputs, options: RunOptions): Promise<Outcome> {
  const { size, steps } = inputs;
  const weight = inputs.represents / size;
  const key = keyOfSeed(options.seed);
  const people = foundPeople(inputs, key);
  const flows = new BorderFlows(inputs);
  const pace = new Pace(options, inputs, () => arrayBytes(people, flows));
  const rows: Record<string, Value>[] = [];
  const early: Record<string, Value>[] = [];
  const record = (year: number, totals: Record<string, number>): void => {
    for (const [indicator, total] of Object.entries(totals)) {
      rows.push({ year, indicator, sex: "all", value: weight * total });
    }
  };
  const recordStocks = (step: number, [inRural, inUrban, inNewYork]: readonly number[], capital: number): void => {
    const residents = inRural + inUrban;
    record(step, { population: residents + inNewYork, residents, inRural, inUrban, inNewYork, capital });
    if (step <= EARLY_STEPS)
      early.push({ step, rural: inRural / size, urban: inUrban / size, newYork: inNewYork / size });
  };

  let living = [size, 0, 0];
  let events = 0;
  let census!: Census;
  let firstUrbanShare!: Estimate;
  const startingCapital = total(people.wealth);
  recordStocks(0, living, startingCapital);
  for (let step = 1; step <= steps; step++) {
    const earnings = earnAndConsume(people, inputs, new RandomStream(key, "income", step));
    const transfers = remit(people, inputs, new RandomStream(key, "receiver", step));
    if (step === steps) census = takeCensus(people, inputs, key, !options.indicatorsOnly);
    const crossed = (family: number, isDeparture: boolean): void => flows.add(step, family, isDeparture);
    const { between, costs } = migrate(people, inputs, living[URBAN], new RandomStream(key, "move", step), crossed);
    if (step === 1) firstUrbanShare = percentIn(people, URBAN);

    const moved = (from: number, to: number): number => between[3 * from + to];
    const migrations = moved(RURAL, NEW_YORK) + moved(URBAN, NEW_YORK);
    const returns = moved(NEW_YORK, RURAL) + moved(NEW_YORK, URBAN);
    const internalMoves = moved(RURAL, URBAN) + moved(URBAN, RURAL);
    events += migrations + returns + internalMoves;
    living = living.map((_, to) => moved(RURAL, to) + moved(URBAN, to) + moved(NEW_YORK, to));
    record(step - 1, { migrations, returns, netDepartures: migrations - returns, internalMoves, ...earnings });
    record(step - 1, {
      remittances: transfers.fromNewYork,
      internalRemittances: transfers.fromTowns,
      lostRemittances: transfers.lost,
      migrationCosts: costs,
    });
    recordStocks(step, living, transfers.capital - costs);
    if (pace.isPauseDue) await pace.pause(step / steps);
  }

  const published = publishedFigures({ ...census, firstUrbanShare, grossOverNet: flows.overallRatio() });
  for (const { quantity, simulated } of published) {
    if (simulated !== null) rows.push({ year: steps, indicator: quantity, sex: "all", value: simulated });
  }
  const tables = {
    indicators: { columns: ["year", "indicator", "sex", "value"], rows },
    ...census.tables,
    ...(!options.indicatorsOnly && {
      "early-shares": { columns: ["step", "rural", "urban", "newYork"], rows: early },
      "gross-net": flows.table(weight),
    }),
  };
  return { people: size, events, weight, tables, published, warnings: [] };
}

export const model: Model<Inputs> = { run };
