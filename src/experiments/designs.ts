import { keyOfSeed, Sequence } from "../engine/random.js";

/** Every combination of one level from each list. The last list changes fastest. */
export function grid<Level>(levels: readonly (readonly Level[])[]): Level[][] {
  return levels.reduce<Level[][]>((points, list) => points.flatMap((point) => list.map((l) => [...point, l])), [[]]);
}

/** Points in the unit cube, one in each of `count` equal slices of every axis (McKay, Beckman and Conover 1979). */
export function latinHypercube(count: number, dimensions: number, seed: number | string): number[][] {
  const axes = Array.from({ length: dimensions }, (_, axis) => {
    const random = new Sequence(keyOfSeed(seed), `latin hypercube ${axis}`);
    return random.shuffle(Array.from({ length: count }, (_, slice) => (slice + random.uniform()) / count));
  });
  return Array.from({ length: count }, (_, point) => axes.map((shares) => shares[point]));
}
