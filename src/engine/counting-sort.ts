import { numbersBelow } from "./lists.js";

/** Keys are sorted by this many bits at a time, so that the counts stay small however large the keys are. */
const BITS = 16;
const MASK = 2 ** BITS - 1;

/** The positions 0 to `length` − 1 in rising order of the first keys, then of the second. No key is negative. */
export function orderBy(length: number, first: Int32Array, second: Int32Array): Int32Array {
  let order = numbersBelow(length);
  let spare: Int32Array = new Int32Array(length);
  for (const keys of [second, first]) {
    const highest = highestOf(keys, length);
    for (let shift = 0; shift <= (highest > MASK ? BITS : 0); shift += BITS) {
      placeByDigit(order, keys, shift, firstPlaces(keys, length, shift, Math.min(highest >> shift, MASK)), spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** The highest of the first `length` keys, or 0 if there are none. */
export function highestOf(keys: Int32Array, length = keys.length): number {
  let highest = 0;
  for (let at = 0; at < length; at++) if (keys[at] > highest) highest = keys[at];
  return highest;
}

/** For each value of a digit, how many keys have a lower one. */
function firstPlaces(keys: Int32Array, length: number, shift: number, highest: number): Int32Array {
  const places = new Int32Array(highest + 2);
  for (let at = 0; at < length; at++) places[((keys[at] >> shift) & MASK) + 1]++;
  for (let digit = 0; digit < highest; digit++) places[digit + 1] += places[digit];
  return places;
}

/** One pass of a radix sort. Ties keep their order. */
function placeByDigit(order: Int32Array, keys: Int32Array, shift: number, next: Int32Array, into: Int32Array): void {
  for (let at = 0; at < order.length; at++) into[next[(keys[order[at]] >> shift) & MASK]++] = order[at];
}
