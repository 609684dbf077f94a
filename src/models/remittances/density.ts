import type { Key } from "../../engine/random.js";
import type { ResultTable } from "../../tables/results.js";
import { REGIONS } from "./inputs.js";
import type { People } from "./people.js";
import { RandomStream } from "./random-stream.js";

const SIDE = 40;

/**
 * Rehm and Naqvi (2013), Fig. 3: people by cell of a square grid for each region. The paper gives no rule for positions,
 * and they affect nothing. Here each family has a random site in each region, where its members settle together.
 */
export function density({ families, firstOf, region }: People, key: Key, weight: number): ResultTable {
  const sites = REGIONS.map((name) => new RandomStream(key, `${name} site`));
  const counts = REGIONS.map(() => new Int32Array(SIDE * SIDE));
  for (let family = 0; family < families; family++) {
    for (let person = firstOf[family]; person < firstOf[family + 1]; person++) {
      counts[region[person]][Math.floor(sites[region[person]].uniform(family) * SIDE * SIDE)]++;
    }
  }
  const rows = REGIONS.flatMap((name, at) =>
    Array.from(counts[at], (count, cell) => {
      return { region: name, column: cell % SIDE, row: Math.floor(cell / SIDE), count, people: weight * count };
    }),
  );
  return { columns: ["region", "column", "row", "count", "people"], rows };
}
