import { enlarged } from "../../kernel/lists.js";
import { InputError } from "../../tables/problems.js";
import { linkStrength } from "./equations.js";
import { disc, type Land, MOORE, Occupants, type Reach } from "./land.js";

const FIRST_ROOM = 32;
const MOST_CELLS = 400_000_000;

/**
 * Who knows whom. A link is kept at both ends: a worker's are the `degree` cells from `first` in `contact`, `formed` and
 * `together`. They lie side by side, because nearly all of a run's time goes to reading them.
 */
export class Network {
  readonly first: Int32Array;
  readonly degree: Int32Array;
  contact: Int32Array;
  /** The step in which the link was made. */
  formed: Int16Array;
  /** The last step in which the two were neighbours, as of the last `weaken`. */
  together: Int16Array;
  /** Twice the number of links. */
  ends = 0;

  private readonly room: Int32Array;
  private used: number;
  private readonly reaches: readonly Reach[];
  private readonly occupants: Occupants;
  private readonly linkedAt: Int32Array;
  private readonly knownTo: Int32Array;
  private visit = 0;

  constructor(
    private readonly land: Land,
    size: number,
    cityRadius: number,
    private readonly ownPatch: boolean,
  ) {
    this.first = new Int32Array(size).map((_, worker) => worker * FIRST_ROOM);
    this.degree = new Int32Array(size);
    this.room = new Int32Array(size).fill(FIRST_ROOM);
    this.used = size * FIRST_ROOM;
    this.contact = new Int32Array(6 * this.used);
    this.formed = new Int16Array(this.contact.length);
    this.together = new Int16Array(this.contact.length);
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
      const { contact } = this;
      knownTo[worker] = visit;
      for (let at = first[worker], end = at + degree[worker]; at < end; at++) knownTo[contact[at]] = visit;
      for (let index = 0; index < count; index++) {
        const other = found[index];
        if (knownTo[other] === visit || patches[other] === skipped) continue;
        this.add(worker, other, step);
        this.add(other, worker, step);
      }
    }
  }

  /** Renews the links of neighbours, and drops those that have no strength left. */
  weaken(patches: Int32Array, step: number, decay: number): void {
    const { land, first, degree, contact, formed, together } = this;
    for (let worker = 0; worker < patches.length; worker++) {
      const patch = patches[worker];
      const reach = this.reaches[land.countryOf(patch)];
      const end = first[worker] + degree[worker];
      let kept = first[worker];
      for (let at = kept; at < end; at++) {
        const last = land.isWithin(patch, patches[contact[at]], reach) ? step : together[at];
        if (linkStrength(decay, step - last) === 0) continue;
        contact[kept] = contact[at];
        formed[kept] = formed[at];
        together[kept++] = last;
      }
      degree[worker] -= end - kept;
      this.ends -= end - kept;
    }
  }

  private add(worker: number, other: number, step: number): void {
    if (this.degree[worker] === this.room[worker]) this.makeRoom(worker);
    const at = this.first[worker] + this.degree[worker]++;
    this.contact[at] = other;
    this.formed[at] = step;
    this.together[at] = step;
    this.ends++;
  }

  private makeRoom(worker: number): void {
    const from = this.first[worker];
    const end = from + this.degree[worker];
    this.room[worker] *= 3;
    const needed = this.used + this.room[worker];
    if (needed > MOST_CELLS) {
      const cause = `the workers have made ${this.ends / 2} links, and more would not fit in memory`;
      throw new InputError([{ cause, fix: "Lower --size, `grid.cityRadius` or `grid.forWorkers`." }]);
    }
    if (needed > this.contact.length) {
      this.contact = enlarged(this.contact, 2 * needed);
      this.formed = enlarged(this.formed, 2 * needed);
      this.together = enlarged(this.together, 2 * needed);
    }
    this.contact.copyWithin(this.used, from, end);
    this.formed.copyWithin(this.used, from, end);
    this.together.copyWithin(this.used, from, end);
    this.first[worker] = this.used;
    this.used = needed;
  }
}
