import { enlarged } from "../../kernel/lists.js";
import { InputError } from "../../tables/problems.js";
import { linkStrength } from "./equations.js";
import type { CircularInputs } from "./inputs.js";
import { disc, type Land, MOORE, Occupants, type Reach } from "./land.js";

const FIRST_ROOM = 32;
const MOST_CELLS = 400_000_000;

/** A link is one word: the contact, above the step in which it was made. The scenario's limits keep both in range. */
const STEP_BITS = 10;
export const contactOf = (link: number): number => link >> STEP_BITS;
export const formedIn = (link: number): number => link & ((1 << STEP_BITS) - 1);

/**
 * Who knows whom. A link is kept at both ends: a worker's are the `degree` cells from `first` in `links`. They lie side
 * by side, because most of a run's time goes to reading them.
 */
export class Network {
  readonly first: Int32Array;
  readonly degree: Int32Array;
  links: Int32Array;
  /** Beside `links`, the last step in which the two were neighbours. Empty unless strength is tracked. */
  together: Int16Array;
  /** Twice the number of links. */
  ends = 0;

  /** Strength counts only where Eq. 7 reads it, or where a link can wear out before the run ends. */
  private readonly tracksStrength: boolean;
  private readonly ownPatch: boolean;
  private readonly decay: number;
  private readonly room: Int32Array;
  private used: number;
  private readonly reaches: readonly Reach[];
  private readonly occupants: Occupants;
  private readonly linkedAt: Int32Array;
  private readonly knownTo: Int32Array;
  private visit = 0;

  constructor(
    private readonly land: Land,
    { size, cityRadius, ownPatch, decay, warmUp, years, return: back }: CircularInputs,
  ) {
    this.ownPatch = ownPatch;
    this.decay = decay;
    this.tracksStrength = back.ties !== "linkAge" || linkStrength(decay, warmUp + years.length) === 0;
    this.first = new Int32Array(size).map((_, worker) => worker * FIRST_ROOM);
    this.degree = new Int32Array(size);
    this.room = new Int32Array(size).fill(FIRST_ROOM);
    this.used = size * FIRST_ROOM;
    this.links = new Int32Array(16 * this.used);
    this.together = new Int16Array(this.tracksStrength ? this.links.length : 0);
    this.reaches = [MOORE, disc(cityRadius)];
    this.occupants = new Occupants(land, size);
    this.linkedAt = new Int32Array(size).fill(-1);
    this.knownTo = new Int32Array(size);
  }

  /** Links all neighbours who are not yet linked. Two who have both stayed put already are, so only movers look. */
  link(patches: Int32Array, step: number): void {
    const { occupants, linkedAt, knownTo, first, degree } = this;
    const { found } = occupants;
    occupants.sort(patches);
    for (let worker = 0; worker < patches.length; worker++) {
      const patch = patches[worker];
      if (linkedAt[worker] === patch) continue;
      linkedAt[worker] = patch;
      const count = occupants.near(patch, this.reaches[this.land.countryOf(patch)]);
      if (count === 1) continue;
      const visit = ++this.visit;
      const skipped = this.ownPatch || patch >= this.land.area ? -1 : patch;
      const { links } = this;
      knownTo[worker] = visit;
      for (let at = first[worker], end = at + degree[worker]; at < end; at++) knownTo[contactOf(links[at])] = visit;
      for (let index = 0; index < count; index++) {
        const other = found[index];
        if (knownTo[other] === visit || patches[other] === skipped) continue;
        this.add(worker, other, step);
        this.add(other, worker, step);
      }
    }
  }

  /** Renews the links of neighbours, and drops those that have no strength left. */
  weaken(patches: Int32Array, step: number): void {
    if (!this.tracksStrength) return;
    const { land, first, degree, links, together, decay } = this;
    for (let worker = 0; worker < patches.length; worker++) {
      const patch = patches[worker];
      const reach = this.reaches[land.countryOf(patch)];
      const end = first[worker] + degree[worker];
      let kept = first[worker];
      for (let at = kept; at < end; at++) {
        const last = land.isWithin(patch, patches[contactOf(links[at])], reach) ? step : together[at];
        if (linkStrength(decay, step - last) === 0) continue;
        links[kept] = links[at];
        together[kept++] = last;
      }
      degree[worker] -= end - kept;
      this.ends -= end - kept;
    }
  }

  private add(worker: number, other: number, step: number): void {
    if (this.degree[worker] === this.room[worker]) this.makeRoom(worker);
    const at = this.first[worker] + this.degree[worker]++;
    this.links[at] = (other << STEP_BITS) | step;
    if (this.tracksStrength) this.together[at] = step;
    this.ends++;
  }

  private makeRoom(worker: number): void {
    const from = this.first[worker];
    const end = from + this.degree[worker];
    this.room[worker] = Math.min(this.room.length, 4 * this.room[worker]);
    const needed = this.used + this.room[worker];
    if (needed > MOST_CELLS) {
      const cause = `the workers have made ${this.ends / 2} links, and more would not fit in memory`;
      throw new InputError([{ cause, fix: "Lower --size, `grid.cityRadius` or `grid.forWorkers`." }]);
    }
    if (needed > this.links.length) {
      this.links = enlarged(this.links, 2 * needed);
      if (this.tracksStrength) this.together = enlarged(this.together, 2 * needed);
    }
    this.links.copyWithin(this.used, from, end);
    if (this.tracksStrength) this.together.copyWithin(this.used, from, end);
    this.first[worker] = this.used;
    this.used = needed;
  }
}
