// Keyed random numbers. A draw is a hash of a 64-bit key (two words), a stream and a count, so it depends on who and
// what for, never on the order of work. The hash is for simulation, not for secrets.

import seedrandom from "seedrandom";
import { compilable } from "./compiler/compilable.js";

export interface Key {
  readonly high: number;
  readonly low: number;
}

const GOLDEN = 0x9e3779b9 | 0;

/** A one-to-one scramble of 32 bits, with the multipliers of Wellons's `lowbias32`. */
function mix(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const second = Math.imul(first ^ (first >>> 15), 0x846ca68b | 0);
  return second ^ (second >>> 16);
}

export function keyOfSeed(seed: number | string): Key {
  // seedrandom reads one byte a character, and cycles through its key, so that "1" and "11" would be the same to it.
  const bytes = Array.from(new TextEncoder().encode(String(seed)), (byte) => String.fromCharCode(byte)).join("");
  const isRepetition = (bytes + bytes).indexOf(bytes, 1) < bytes.length;
  const generator = seedrandom(isRepetition ? `${bytes}\0` : bytes);
  return { high: generator.int32(), low: generator.int32() };
}

/** Streams go by name, so that adding a process changes no other's draws. */
export function streamOf(name: string): number {
  let word = name.length;
  for (let index = 0; index < name.length; index++) word = mix((word + GOLDEN) ^ name.charCodeAt(index));
  return word;
}

/** The high word of the key's `count`th offspring in a stream. */
export function derivedHigh(high: number, low: number, stream: number, count: number): number {
  return mix((mix(low ^ (stream + Math.imul(count, GOLDEN))) ^ high) + stream);
}

/** The low word to go with `derivedHigh`. Offspring of one key in one stream never share both words. */
export function derivedLow(high: number, low: number, stream: number, count: number): number {
  return mix(mix(low ^ (stream + Math.imul(count, GOLDEN))) + derivedHigh(high, low, stream, count));
}

/** Uniform on 52 bits, and never 0 or 1. */
export function uniform(high: number, low: number, stream: number, count: number): number {
  const inner = mix(low ^ (stream + Math.imul(count, GOLDEN)));
  const outer = mix((inner ^ high) + stream);
  return ((outer >>> 0) + ((inner >>> 12) + 0.5) * 2 ** -20) * 2 ** -32;
}

/** For the middle c of each of 256 slices of [1, 2): 1/c and ln c. Then 2^(n+1) for n from 0 to 31. */
const SLICES = new Float64Array(512 + 32).map((_, at) => {
  const middle = 1 + ((at >> 1) + 0.5) / 256;
  return at >= 512 ? 2 ** (at - 511) : at & 1 ? Math.log(middle) : 1 / middle;
});

/** Minus the logarithm of `uniform`, to 1e-14. A table and four terms of the series take a third of Math.log's time. */
export function exponential(high: number, low: number, stream: number, count: number): number {
  const inner = mix(low ^ (stream + Math.imul(count, GOLDEN)));
  const outer = mix((inner ^ high) + stream);
  const value = ((outer >>> 0) + ((inner >>> 12) + 0.5) * 2 ** -20) * 2 ** -32;
  const zeros = Math.clz32(outer);
  // Near 1 the terms would cancel, and near 0 the word runs out of bits.
  if (zeros > 23 || outer >> 16 === -1) return -Math.log(value);
  const slice = ((outer << zeros) >>> 22) & 510;
  const rest = value * SLICES[512 + zeros] * SLICES[slice] - 1;
  return (zeros + 1) * Math.LN2 - SLICES[slice + 1] - rest * (1 - rest * (0.5 - rest * (1 / 3 - rest * 0.25)));
}

/** A standard normal from two uniforms (Box and Muller 1958). */
export function normalFrom(first: number, second: number): number {
  return Math.sqrt(-2 * Math.log(first)) * Math.cos(2 * Math.PI * second);
}

/** Draws in sequence, for choices that belong to nobody in particular. */
export class Sequence {
  static readonly varying = ["count"];
  static readonly inlined = ["uniform"];
  private readonly stream: number;
  private count = 0;

  constructor(
    private readonly key: Key,
    name: string,
  ) {
    this.stream = streamOf(name);
  }

  uniform(): number {
    return uniform(this.key.high, this.key.low, this.stream, this.count++ | 0);
  }

  normal(): number {
    return normalFrom(this.uniform(), this.uniform());
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  shuffle<Items extends unknown[] | Int32Array>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}

compilable({
  code: () => [mix, derivedHigh, derivedLow, uniform, exponential, normalFrom, Sequence],
  uses: () => [GOLDEN, SLICES],
});
