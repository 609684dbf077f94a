/** Keys are sorted by this many bits at a time, so that the counts stay small however large the keys are. */
const BITS = 16;
const MASK = 2 ** BITS - 1;

/** The positions 0 to `length` − 1 in rising order of the first keys, then of the second. No key is negative. */
export function orderBy(length: number, first: Int32Array, second: Int32Array): Int32Array {
  let order: Int32Array = new Int32Array(length);
  for (let at = 0; at < length; at++) order[at] = at;
  for (const keys of [second, first]) {
    const highest = highestOf(keys, length);
    order = byDigit(order, keys, 0, Math.min(highest, MASK));
    if (highest > MASK) order = byDigit(order, keys, BITS, highest >> BITS);
  }
  return order;
}

/** The highest of the first `length` keys, or 0 if there are none. */
export function highestOf(keys: Int32Array, length = keys.length): number {
  let highest = 0;
  for (let at = 0; at < length; at++) if (keys[at] > highest) highest = keys[at];
  return highest;
}

/** One pass of a radix sort. Ties keep their order. */
function byDigit(order: Int32Array, keys: Int32Array, shift: number, highest: number): Int32Array {
  const next = new Int32Array(highest + 2);
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) next[((keys[at] >> shift) & MASK) + 1]++;
  for (let digit = 0; digit < highest; digit++) next[digit + 1] += next[digit];
  for (let at = 0; at < order.length; at++) sorted[next[(keys[order[at]] >> shift) & MASK]++] = order[at];
  return sorted;
}
