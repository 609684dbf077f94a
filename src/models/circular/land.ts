export const HOME = 0;
export const HOST = 1;

/** For each row from the centre outwards, how many patches a disc covers on either side. */
export type Reach = readonly number[];

export const MOORE: Reach = [1, 1];

export function disc(radius: number): Reach {
  return Array.from({ length: Math.floor(radius) + 1 }, (_, row) => Math.floor(Math.sqrt(radius ** 2 - row ** 2)));
}

/**
 * Two countries, each made of the same number of regions of `width` by `height` patches, with walls all round. Patches
 * are numbered row by row and region by region, the home country's first. `x` and `y` are within a region.
 */
export class Land {
  /** The number of patches in one country. */
  readonly area: number;
  private readonly regionArea: number;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly regions = 1,
  ) {
    this.regionArea = width * height;
    this.area = regions * this.regionArea;
  }

  regionOf(patch: number): number {
    return ((patch % this.area) / this.regionArea) | 0;
  }

  /** A country's width and height on a map, where its regions lie in rows. */
  get mapSize(): [number, number] {
    const across = Math.ceil(Math.sqrt(this.regions));
    return [across * this.width, Math.ceil(this.regions / across) * this.height];
  }

  onMap(patch: number): [number, number] {
    const across = this.mapSize[0] / this.width;
    const region = this.regionOf(patch);
    return [(region % across) * this.width + this.x(patch), Math.floor(region / across) * this.height + this.y(patch)];
  }

  countryOf(patch: number): number {
    return patch < this.area ? HOME : HOST;
  }

  x(patch: number): number {
    return patch % this.width;
  }

  y(patch: number): number {
    return ((patch % this.regionArea) / this.width) | 0;
  }

  /** A patch's place along bands ten patches high. Patches that are close in this order are close on the land. */
  alongBands(patch: number): number {
    return Math.floor(this.y(patch) / 10) * this.width + this.x(patch);
  }

  /** The patch that a region, on a land of its own, calls `own`. */
  patchOf(region: number, own: number): number {
    return Math.floor(own / this.regionArea) * this.area + region * this.regionArea + (own % this.regionArea);
  }

  randomPatch(country: number, uniform: number): number {
    return country * this.area + Math.floor(uniform * this.area);
  }

  /** One of the eight patches around. A step into a wall slides along it. */
  randomStep(patch: number, uniform: number): number {
    const choice = (uniform * 8) | 0;
    const cell = choice < 4 ? choice : choice + 1;
    const across = (cell % 3) - 1;
    const down = ((cell / 3) | 0) - 1;
    const x = this.x(patch) + across;
    const y = this.y(patch) + down;
    return patch + (x >= 0 && x < this.width ? across : 0) + (y >= 0 && y < this.height ? down * this.width : 0);
  }
}

/** Finds who is near a patch. People are sorted by patch, so that each row of a disc is one stretch of a list. */
export class Occupants {
  /** Holds the answer of `near`. */
  readonly found: Int32Array;
  /** Everybody, in order of patch. */
  readonly sorted: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    private readonly land: Land,
    people: number,
  ) {
    this.found = new Int32Array(people);
    this.sorted = new Int32Array(people);
    this.starts = new Int32Array(2 * land.area + 1);
  }

  sort(patches: Int32Array): void {
    const { starts, sorted } = this;
    starts.fill(0);
    for (let person = 0; person < patches.length; person++) starts[patches[person]]++;
    for (let patch = 0, total = 0; patch < starts.length; patch++) {
      total += starts[patch];
      starts[patch] = total;
    }
    for (let person = patches.length - 1; person >= 0; person--) sorted[--starts[patches[person]]] = person;
  }

  /** Puts everybody within reach of the patch in `found`, and returns how many they are. */
  near(patch: number, reach: Reach): number {
    const { land, starts, sorted, found } = this;
    const x = land.x(patch);
    const y = land.y(patch);
    const last = Math.min(land.height - 1 - y, reach.length - 1);
    let count = 0;
    for (let down = Math.max(0 - y, 1 - reach.length); down <= last; down++) {
      const half = reach[Math.abs(down)];
      const middle = patch + down * land.width;
      const end = starts[middle + Math.min(half, land.width - 1 - x) + 1];
      for (let at = starts[middle - Math.min(half, x)]; at < end; at++) found[count++] = sorted[at];
    }
    return count;
  }
}
