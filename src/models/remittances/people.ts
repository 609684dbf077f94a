import type { Key } from "../../engine/random.js";
import { familySize } from "./equations.js";
import { RandomStream } from "./random-stream.js";
import type { Settings } from "./schema.js";

/** Everyone, in columns. A family's members lie side by side. */
export interface People {
  readonly size: number;
  readonly families: number;
  /** Each family's first member, and then `size`. */
  readonly firstOf: Int32Array;
  readonly region: Uint8Array;
  /** 1 for someone who has not yet been paid where they now live. */
  readonly isNewcomer: Uint8Array;
  readonly wealth: Float64Array;
  /** Income and transfers are those of the latest step. `sent` is what reached a relative. */
  readonly income: Float64Array;
  readonly sent: Float64Array;
  readonly received: Float64Array;
}

/** Rehm and Naqvi (2013), §3.2: everyone starts in rural Ecuador. The last family is cut to make up the size. */
export function foundPeople(settings: Settings, key: Key): People {
  const { size, startingWealth } = settings;
  const [sizes, savings] = [new RandomStream(key, "family size"), new RandomStream(key, "starting wealth")];
  const firstOf = new Int32Array(size + 1);
  let families = 0;
  for (; firstOf[families] < size; families++) {
    firstOf[families + 1] = Math.min(size, firstOf[families] + familySize(settings, sizes.normal(families)));
  }
  const wealth = new Float64Array(size);
  for (let person = 0; person < size; person++) wealth[person] = startingWealth * savings.uniform(person);
  return {
    size,
    families,
    firstOf: firstOf.slice(0, families + 1),
    region: new Uint8Array(size),
    isNewcomer: new Uint8Array(size).fill(1),
    wealth,
    income: new Float64Array(size),
    sent: new Float64Array(size),
    received: new Float64Array(size),
  };
}
