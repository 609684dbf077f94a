import { sumOf } from "../../engine/collections.js";
import { type Key, streamOf, uniform } from "../../engine/random.js";
import { firmWage } from "./equations.js";
import type { CircularInputs, YearInputs } from "./inputs.js";
import { HOME, HOST, Land } from "./land.js";
import { Network } from "./network.js";

export const NONE = -1;

const ORIGIN = streamOf("origin");
const FIRST_DESTINATION = streamOf("first destination");
const PREFERENCE = streamOf("home preference");

export interface Firm {
  readonly patch: number;
  /** α in Eq. 8. */
  readonly productivity: number;
}

/** One region's workers, firms and links, as the set-up of Klabunde (2014), section 5, makes them. */
export class World {
  readonly size: number;
  readonly land: Land;
  readonly network: Network;
  /** The firm on each patch, or NONE. */
  readonly firmAt: Int32Array;
  readonly firmWages: Float64Array;

  // The arrays below have one entry for each worker.
  /** The number that keys a worker's draws, which does not depend on where anybody lives. It also breaks ties. */
  readonly drawnAs: Int32Array;
  readonly patch: Int32Array;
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

  /** The region has the run's workers from `first` up to `end`. */
  constructor(
    readonly inputs: CircularInputs,
    readonly key: Key,
    readonly firms: readonly Firm[],
    [first, end]: readonly [number, number],
  ) {
    const size = end - first;
    this.size = size;
    this.land = new Land(inputs.width, inputs.height);
    this.network = new Network(this.land, size, inputs);
    this.firmAt = new Int32Array(2 * this.land.area).fill(NONE);
    for (const [firm, { patch }] of firms.entries()) this.firmAt[patch] = firm;
    this.firmWages = new Float64Array(this.firms.length);
    this.drawnAs = new Int32Array(size);
    this.patch = new Int32Array(size);
    this.origin = new Int32Array(size);
    this.destination = new Int32Array(size).fill(NONE);
    this.employer = new Int32Array(size).fill(NONE);
    this.wage = new Float64Array(size);
    this.wealth = new Float64Array(size);
    this.homePreference = new Float64Array(size);
    this.trips = new Int32Array(size);
    this.leftInStep = new Int32Array(size).fill(NONE);
    this.placeWorkers(first);
  }

  /** A worker's draw depends only on who, what for and in which step, so two scenarios share their random numbers. */
  uniform(worker: number, stream: number): number {
    return uniform(this.key.high, this.key.low, stream, this.drawOf(worker));
  }

  drawOf(worker: number): number {
    return (this.step * this.inputs.size + this.drawnAs[worker]) | 0;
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

  /** Workers are numbered by where they begin, so that the links of each fall in few words. */
  private placeWorkers(first: number): void {
    const { inputs, land, size, drawnAs } = this;
    const preferences = inputs.departure.homePreference;
    const total = sumOf(preferences, ({ weight }) => weight);
    const draw = (drawn: number, stream: number): number => uniform(this.key.high, this.key.low, stream, drawn);
    const originOf = (drawn: number): number => land.randomPatch(HOME, draw(drawn, ORIGIN));
    // Each region has its share of those who begin abroad, and they come last in it.
    const atHomeBefore = (worker: number): number => Math.round((worker * inputs.startAtHome) / inputs.size);
    const atHome = atHomeBefore(first + size) - atHomeBefore(first);
    const order = new Float64Array(atHome).map((_, at) => land.alongBands(originOf(first + at)) * size + at).sort();
    for (let worker = 0; worker < size; worker++) {
      const drawn = first + (worker < atHome ? order[worker] % size : worker);
      let level = 0;
      let rest = total * draw(drawn, PREFERENCE);
      while (level < preferences.length - 1 && rest >= preferences[level].weight) rest -= preferences[level++].weight;
      drawnAs[worker] = drawn;
      this.homePreference[worker] = preferences[level].penalty;
      this.patch[worker] = this.origin[worker] = originOf(drawn);
      if (worker < atHome) continue;
      this.patch[worker] = this.destination[worker] = land.randomPatch(HOST, draw(drawn, FIRST_DESTINATION));
      this.trips[worker] = 1;
    }
  }
}
