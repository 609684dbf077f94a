import { sumOf, total } from "../../engine/collections.js";
import { Sequence } from "../../engine/random.js";
import { disc, type Land, Occupants } from "./land.js";
import type { Regions } from "./regions.js";
import { NONE } from "./world.js";

export interface Disc {
  readonly centre: number;
  /** Positions in the list of patches. */
  readonly members: readonly number[];
}

/**
 * Klabunde (2014), section 7.2: the occupied patches are taken in random order, and each gathers all within the radius
 * who are not yet counted. The largest disc comes first.
 */
export function randomDiscs(land: Land, patches: Int32Array, radius: number, random: Sequence): Disc[] {
  const occupants = new Occupants(land, patches.length);
  occupants.sort(patches);
  const reach = disc(radius);
  const isCounted = new Uint8Array(patches.length);
  const discs: Disc[] = [];
  for (const centre of random.shuffle([...new Set(patches)])) {
    const members: number[] = [];
    const count = occupants.near(centre, reach);
    for (let index = 0; index < count; index++) {
      const member = occupants.found[index];
      if (!isCounted[member]) members.push(member);
      isCounted[member] = 1;
    }
    if (members.length > 0) discs.push({ centre, members });
  }
  return discs.sort((a, b) => b.members.length - a.members.length);
}

/** Where those who ever migrated went on their last trip, and where they came from. */
export interface Geography {
  readonly cities: readonly Disc[];
  readonly neighbourhoods: readonly Disc[];
}

export function geographyOf({ land, origin, destination, inputs, key }: Regions): Geography {
  const ofMigrants = (patches: Int32Array): Int32Array => patches.filter((_, worker) => destination[worker] !== NONE);
  return {
    cities: randomDiscs(land, ofMigrants(destination), inputs.cityRadius, new Sequence(key, "cities")),
    neighbourhoods: randomDiscs(land, ofMigrants(origin), inputs.cityRadius, new Sequence(key, "neighbourhoods")),
  };
}

interface Sharing {
  /** Of pairs of migrants from one neighbourhood, the share who went to the same city. NaN without such a pair. */
  readonly neighbours: number;
  /** The same for any two migrants. */
  readonly anyTwo: number;
  /** In the neighbourhood with most migrants, the share who went to its favourite city. */
  readonly favourite: number;
}

/** Klabunde (2014), section 3.2. */
export function sharedDestinations({ cities, neighbourhoods }: Geography): Sharing {
  const pairs = (counts: readonly number[]): number => sumOf(counts, (count) => (count * (count - 1)) / 2);
  const sizes = (discs: readonly Disc[]): number[] => discs.map(({ members }) => members.length);
  const cityOf = new Int32Array(total(sizes(cities)));
  for (const [city, { members }] of cities.entries()) for (const member of members) cityOf[member] = city;
  const spreads = neighbourhoods.map(({ members }) => {
    const byCity = new Map<number, number>();
    for (const member of members) byCity.set(cityOf[member], (byCity.get(cityOf[member]) ?? 0) + 1);
    return [...byCity.values()];
  });
  return {
    neighbours: pairs(spreads.flat()) / pairs(sizes(neighbourhoods)),
    anyTwo: pairs(sizes(cities)) / pairs([cityOf.length]),
    favourite: spreads.length === 0 ? Number.NaN : Math.max(...spreads[0]) / neighbourhoods[0].members.length,
  };
}
