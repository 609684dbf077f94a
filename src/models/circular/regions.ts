import { type Key, Sequence } from "../../engine/random.js";
import type { CircularInputs } from "./inputs.js";
import { Land } from "./land.js";
import { type Firm, NONE, World } from "./world.js";

/**
 * All of a run's regions, on one land. Nothing passes between them, so each is run to its end before the next: its
 * links then stay in the cache, and only one region's are held.
 */
export class Regions {
  readonly size: number;
  readonly land: Land;
  readonly firms: Firm[] = [];
  // Each worker's state when their region ended, indexed by `World.drawnAs`.
  readonly patch: Int32Array;
  readonly origin: Int32Array;
  readonly destination: Int32Array;
  readonly trips: Int32Array;
  /** Each region's firms, with patches numbered within that region. */
  private readonly regionFirms: Firm[][];
  private readonly oneRegion: Land;

  constructor(
    readonly inputs: CircularInputs,
    readonly key: Key,
  ) {
    const { size, width, height, regions } = inputs;
    this.size = size;
    this.land = new Land(width, height, regions);
    this.oneRegion = new Land(width, height);
    this.patch = new Int32Array(size);
    this.origin = new Int32Array(size);
    this.destination = new Int32Array(size);
    this.trips = new Int32Array(size);
    this.regionFirms = Array.from({ length: regions }, () => []);
    this.placeFirms();
  }

  /** A region as it begins. */
  found(region: number): World {
    const firstIn = (one: number): number => Math.ceil((one * this.size) / this.inputs.regions);
    return new World(this.inputs, this.key, this.regionFirms[region], [firstIn(region), firstIn(region + 1)]);
  }

  /** Notes how a region ended. */
  keep(region: number, world: World): void {
    const placed = (patch: number): number => (patch === NONE ? NONE : this.land.patchOf(region, patch));
    for (let worker = 0; worker < world.size; worker++) {
      const at = world.drawnAs[worker];
      this.patch[at] = placed(world.patch[worker]);
      this.origin[at] = placed(world.origin[worker]);
      this.destination[at] = placed(world.destination[worker]);
      this.trips[at] = world.trips[worker];
    }
  }

  isAbroad(worker: number): boolean {
    return this.patch[worker] >= this.land.area;
  }

  private placeFirms(): void {
    const taken = new Set<number>();
    for (const [country, { firms: count, wageSpread }] of this.inputs.countries.entries()) {
      const random = new Sequence(this.key, `firms ${country}`);
      for (let placed = 0; placed < count; ) {
        const region = placed % this.inputs.regions;
        const localPatch = this.oneRegion.randomPatch(country, random.uniform());
        const patch = this.land.patchOf(region, localPatch);
        if (taken.has(patch)) continue;
        taken.add(patch);
        const productivity = wageSpread * random.normal();
        this.firms.push({ patch, productivity });
        this.regionFirms[region].push({ patch: localPatch, productivity });
        placed++;
      }
    }
  }
}
