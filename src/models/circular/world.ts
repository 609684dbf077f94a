import { type Key, Sequence, streamOf, uniform } from "../../kernel/random.js";
import { firmWage } from "./equations.js";
import type { CircularInputs, YearInputs } from "./inputs.js";
import { HOME, HOST, Land } from "./land.js";
import { firstInRegion, Network } from "./network.js";

export const NONE = -1;

const ORIGIN = streamOf("origin");
const FIRST_DESTINATION = streamOf("first destination");
const PREFERENCE = streamOf("home preference");

export interface Firm {
  readonly patch: number;
  /** α in Eq. 8. */
  readonly productivity: number;
}

/** Workers, firms and links, as the set-up of Klabunde (2014), section 5, makes them. */
export class World {
  readonly size: number;
  readonly land: Land;
  readonly network: Network;
  readonly firms: readonly Firm[];
  /** By patch: its firm, or NONE. */
  readonly firmAt: Int32Array;
  readonly firmWages: Float64Array;

  // By worker.
  /** The number that their luck goes by, which does not depend on where anybody lives. It also breaks ties. */
  readonly drawnAs: Int32Array;
  readonly patch: Int32Array;
  readonly region: Int32Array;
  readonly origin: Int32Array;
  /** Where the last trip led, or NONE. */
  readonly destination: Int32Array;
  readonly employer: Int32Array;
  /** 0 for the jobless. */
  readonly wage: Float64Array;
  readonly wealth: Float64Array;
  /** p3 in Eq. 6. */
  readonly homePreference: Float64Array;
  /** Departures. Those who begin abroad have made one. */
  readonly trips: Int32Array;
  readonly leftInStep: Int32Array;

  /** Counts from 1, through the warm-up. */
  step = 0;

  constructor(
    readonly inputs: CircularInputs,
    readonly key: Key,
  ) {
    const { size } = inputs;
    this.size = size;
    this.land = new Land(inputs.width, inputs.height, inputs.regions);
    this.network = new Network(this.land, inputs);
    this.firmAt = new Int32Array(2 * this.land.area).fill(NONE);
    this.firms = this.placeFirms();
    this.firmWages = new Float64Array(this.firms.length);
    this.drawnAs = new Int32Array(size);
    this.patch = new Int32Array(size);
    this.region = new Int32Array(size);
    this.origin = new Int32Array(size);
    this.destination = new Int32Array(size).fill(NONE);
    this.employer = new Int32Array(size).fill(NONE);
    this.wage = new Float64Array(size);
    this.wealth = new Float64Array(size);
    this.homePreference = new Float64Array(size);
    this.trips = new Int32Array(size);
    this.leftInStep = new Int32Array(size).fill(NONE);
    this.placeWorkers();
  }

  /** A worker's draw depends only on who, what for and in which step, so two scenarios share their luck. */
  luck(worker: number, stream: number): number {
    return uniform(this.key.high, this.key.low, stream, this.drawOf(worker));
  }

  drawOf(worker: number): number {
    return (this.step * this.size + this.drawnAs[worker]) | 0;
  }

  isAbroad(worker: number): boolean {
    return this.patch[worker] >= this.land.area;
  }

  setWages({ meanWage }: YearInputs): void {
    const { firms, firmWages, employer, wage } = this;
    for (let firm = 0; firm < firms.length; firm++) {
      firmWages[firm] = firmWage(meanWage[this.land.countryOf(firms[firm].patch)], firms[firm].productivity);
    }
    for (let worker = 0; worker < this.size; worker++) {
      if (employer[worker] !== NONE) wage[worker] = firmWages[employer[worker]];
    }
  }

  /** Crossing the border, either way, ends a job. */
  cross(worker: number, patch: number): void {
    this.patch[worker] = patch;
    this.employer[worker] = NONE;
    this.wage[worker] = 0;
  }

  private placeFirms(): Firm[] {
    const firms: Firm[] = [];
    for (const [country, { firms: count, wageSpread }] of this.inputs.countries.entries()) {
      const luck = new Sequence(this.key, `firms ${country}`);
      for (let placed = 0; placed < count; ) {
        const patch = this.land.randomPatch(country, placed % this.land.regions, luck.uniform());
        if (this.firmAt[patch] !== NONE) continue;
        this.firmAt[patch] = firms.length;
        firms.push({ patch, productivity: wageSpread * luck.normal() });
        placed++;
      }
    }
    return firms;
  }

  /** Workers are numbered by where they begin, so that the links of each fall in few words. */
  private placeWorkers(): void {
    const { inputs, land, size, drawnAs } = this;
    const preferences = inputs.departure.homePreference;
    const total = preferences.reduce((sum, { weight }) => sum + weight, 0);
    const draw = (drawn: number, stream: number): number => uniform(this.key.high, this.key.low, stream, drawn);
    const atHomeBefore = (worker: number): number => Math.round((worker * inputs.startAtHome) / size);
    for (let region = 0; region < inputs.regions; region++) {
      const [first, end] = [firstInRegion(region, inputs), firstInRegion(region + 1, inputs)];
      // Each region has its share of those who begin abroad, and they come last in it.
      const firstAbroad = first + atHomeBefore(end) - atHomeBefore(first);
      const originOf = (drawn: number): number => land.randomPatch(HOME, region, draw(drawn, ORIGIN));
      const order = new Float64Array(firstAbroad - first);
      for (let drawn = first; drawn < firstAbroad; drawn++) {
        order[drawn - first] = land.alongBands(originOf(drawn)) * size + drawn;
      }
      order.sort();
      for (let worker = first; worker < end; worker++) {
        const drawn = worker < firstAbroad ? order[worker - first] % size : worker;
        let level = 0;
        let rest = total * draw(drawn, PREFERENCE);
        while (level < preferences.length - 1 && rest >= preferences[level].weight) rest -= preferences[level++].weight;
        drawnAs[worker] = drawn;
        this.homePreference[worker] = preferences[level].penalty;
        this.region[worker] = region;
        this.patch[worker] = this.origin[worker] = originOf(drawn);
        if (worker < firstAbroad) continue;
        this.patch[worker] = this.destination[worker] = land.randomPatch(HOST, region, draw(drawn, FIRST_DESTINATION));
        this.trips[worker] = 1;
      }
    }
  }
}
