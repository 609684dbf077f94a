import { z } from "zod";
import { byYear, type Series } from "../../engine/series.js";
import { amount } from "../../processes/setting-types.js";
import { readSeries } from "../../tables/own-series.js";
import type { InputReader } from "../../tables/read-source.js";
import { isMap } from "../../tables/source-schema.js";
import type { Given, ModelFormat } from "../model.js";
import { describeCircular } from "./describe.js";
import { ageTerm, crossingProbability } from "./equations.js";
import type { CircularInputs, YearInputs } from "./inputs.js";
import { networkBytes } from "./network.js";
import { circularKeys, circularSettings, DEPARTURE_COST, RETURN_COST, type Settings } from "./settings.js";

const MAX_YEARS = 500;
const MAX_PATCHES = 20_000_000;

/** The keys that take a series, with their bounds and defaults. */
const SERIES = {
  "home.wage": [z.number().positive()],
  "host.wage": [z.number().positive()],
  "border.enforcement": [amount],
  "departure.cost": [amount, DEPARTURE_COST],
  "return.cost": [amount, RETURN_COST],
  "prices.index": [z.number().positive(), 1],
} as const;

type AllSeries = Readonly<Record<keyof typeof SERIES, Series>>;
type Refuse = (key: string, cause: string, fix: string) => void;

async function readAllSeries(given: Given, reader: InputReader): Promise<AllSeries | undefined> {
  const read: Record<string, Series | undefined> = {};
  for (const [key, [bounds, usual]] of Object.entries(SERIES)) {
    const path = key.split(".");
    const block = given[path[0]];
    const source = isMap(block) ? block[path[1]] : undefined;
    read[key] = source === undefined ? usual : await readSeries(source, path, bounds, reader);
  }
  return Object.values(read).includes(undefined) ? undefined : (read as AllSeries);
}

/** The scale spans the whole series, not the years run, so that changing `end` leaves earlier years as they were. */
function enforcementScale({ scaling }: Settings["border"], series: Series, refuse: Refuse): [number, number] {
  const values = typeof series === "number" ? [series] : Object.values(series);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (scaling === "none" && most > 1) {
    const cause = `enforcement reaches ${most}, and without scaling it is the chance of being stopped`;
    refuse("border.enforcement", cause, "Give values from 0 to 1, or set `border.scaling` to range or peak.");
  } else if (scaling !== "none" && least === most) {
    const fix = "Set `border.scaling: none`, and give the chance of being stopped, from 0 to 1.";
    refuse("border.enforcement", `enforcement is always ${most}, so it cannot be scaled`, fix);
  }
  return scaling === "none" ? [0, 1] : [scaling === "range" ? least : 0, most];
}

function yearInputs(settings: Settings, series: AllSeries, refuse: Refuse): YearInputs[] {
  const { start, end, workers, home, host, border } = settings;
  const [least, most] = enforcementScale(border, series["border.enforcement"], refuse);
  const [homeWage, hostWage, enforcement, departureCost, returnCost, prices] = Object.values(series).map(byYear);
  return Array.from({ length: end - start }, (_, index) => {
    const year = start + index;
    const price = prices(year);
    const costIndex = settings.prices.costs === "indexed" ? price : 1;
    return {
      year,
      meanWage: [price * home.wageFactor * homeWage(year), price * host.wageFactor * hostWage(year)],
      departureCost: costIndex * departureCost(year),
      returnCost: costIndex * returnCost(year),
      crossing: crossingProbability(enforcement(year), least, most, border.factor),
      departureAgeTerm: ageTerm(settings.departure.byAge, workers.age + index),
      returnAgeTerm: ageTerm(settings.return.byAge, workers.age + index),
    };
  });
}

function warnOfHeldYears({ start, end }: Settings, series: AllSeries, reader: InputReader): void {
  for (const [key, values] of Object.entries(series)) {
    const years = typeof values === "number" ? [] : Object.keys(values).map(Number);
    const [first, last] = [Math.min(...years), Math.max(...years)];
    if (years.length === 0 || (first <= start && last >= end - 1)) continue;
    reader.findings.warnings.push({
      ...reader.place(key.split(".")),
      cause: `\`${key}\` covers ${first} to ${last} and the run ${start} to ${end - 1}, so its nearest value holds`,
      fix: "Give a value for the run's first and last year.",
    });
  }
}

/**
 * A larger run is several regions, each as large and as crowded as the paper's. In one wide country the largest cities
 * would grow with the population, and their links with its square.
 */
function scaledInputs(settings: Settings, years: readonly YearInputs[]): CircularInputs {
  const { start, end, warmUp, workers, grid, home, host, saving, bootstrap } = settings;
  const scale = workers.size / grid.forWorkers;
  const regions = Math.max(1, Math.round(scale));
  const [width, height] = [grid.width, grid.height].map((side) =>
    Math.max(3, Math.round(side * Math.sqrt(scale / regions))),
  );
  const startAtHome = Math.round(workers.size * workers.atHome);
  const [homeCountry, hostCountry] = [
    { ...home, firms: startAtHome / home.workersPerFirm },
    { ...host, firms: host.firms * scale },
  ].map(({ firms, wageSpread, minimumConsumption }) => ({
    firms: Math.max(1, Math.round(firms)),
    wageSpread,
    minimumConsumption,
  }));
  const { cost: _departureCost, byAge: _departureByAge, ...departure } = settings.departure;
  const { cost: _returnCost, byAge: _returnByAge, ...back } = settings.return;
  return {
    ...{ start, end, warmUp, size: workers.size, startAtHome, width, height, cityRadius: grid.cityRadius },
    ...{ regions, years, saving, departure, bootstrap },
    countries: [homeCountry, hostCountry],
    ...settings.network,
    failuresPay: settings.border.failuresPay,
    return: back,
  };
}

async function load(given: Given, reader: InputReader): Promise<CircularInputs | undefined> {
  const series = await readAllSeries(given, reader);
  const settings = circularSettings.safeParse(given).data;
  if (!series || !settings) return undefined;
  const refuse: Refuse = (key, cause, fix) =>
    void reader.findings.errors.push({ ...reader.place(key.split(".")), cause, fix });

  const { start, end } = settings;
  if (end <= start || end - start > MAX_YEARS) {
    refuse("end", `the run would go from ${start} to ${end}`, `Put \`end\` 1 to ${MAX_YEARS} years after \`start\`.`);
    return undefined;
  }
  if (settings.departure.homePreference.every(({ weight }) => weight === 0)) {
    refuse("departure.homePreference", "every home preference has a weight of 0", "Give one a weight above 0.");
  }
  warnOfHeldYears(settings, series, reader);
  const inputs = scaledInputs(settings, yearInputs(settings, series, refuse));
  const area = inputs.regions * inputs.width * inputs.height;
  if (area > MAX_PATCHES) {
    refuse("grid", `each country would have ${area} patches`, `Raise \`grid.forWorkers\`; the most is ${MAX_PATCHES}.`);
  }
  for (const [country, key] of ["home.workersPerFirm", "host.firms"].entries()) {
    const { firms } = inputs.countries[country];
    if (firms <= area) continue;
    refuse(key, `${firms} firms do not fit on ${area} patches`, `Change \`${key}\`, or enlarge the \`grid\`.`);
  }
  return inputs;
}

export const format: ModelFormat<CircularInputs> = {
  keys: circularKeys,
  isSource: (path) => Object.hasOwn(SERIES, path.join(".")),
  sizeKey: () => ["workers", "size"],
  load,
  memoryNeeded: networkBytes,
  describe: describeCircular,
};
