/** A run of more keys than this in one bucket is not sorted by insertion. */
const LONGEST_INSERTION = 32;

/** Sorts a stretch of `order` by key. Ties keep their order. */
function sortStretch(order: Int32Array, keys: Float64Array, first: number, end: number): void {
  if (end - first > LONGEST_INSERTION) {
    order.subarray(first, end).sort((a, b) => keys[a] - keys[b] || a - b);
    return;
  }
  for (let next = first + 1; next < end; next++) {
    const index = order[next];
    let place = next;
    for (; place > first && keys[order[place - 1]] > keys[index]; place--) order[place] = order[place - 1];
    order[place] = index;
  }
}

/** Deals the keys into as many even buckets as there are keys, and gives each key's bucket. */
function bucketsOf(keys: Float64Array): Int32Array {
  let low = Infinity;
  let high = -Infinity;
  for (let index = 0; index < keys.length; index++) {
    low = Math.min(low, keys[index]);
    high = Math.max(high, keys[index]);
  }
  const buckets = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    buckets[index] = ((keys[index] - low) / (high - low)) * (keys.length - 1);
  }
  return buckets;
}

/** The positions of some whole numbers below `limit`, grouped by number, and where each group starts and the last ends. */
export function groupPositions(numbers: Int32Array, limit: number): { order: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(limit + 1);
  const order = new Int32Array(numbers.length);
  for (let index = 0; index < numbers.length; index++) starts[numbers[index]]++;
  for (let number = 1; number <= limit; number++) starts[number] += starts[number - 1];
  for (let index = numbers.length - 1; index >= 0; index--) order[--starts[numbers[index]]] = index;
  return { order, starts };
}

/**
 * The positions of finite keys, in rising order of key. Ties keep their order. Dealing into buckets is several times
 * faster than comparing, for keys as evenly spread as dates of birth.
 */
export function orderOf(keys: Float64Array): Int32Array {
  const { order, starts } = groupPositions(bucketsOf(keys), keys.length);
  for (let bucket = 0; bucket < keys.length; bucket++) sortStretch(order, keys, starts[bucket], starts[bucket + 1]);
  return order;
}

/** The items at these positions. */
export function picked(items: Int32Array, positions: Int32Array): Int32Array {
  const chosen = new Int32Array(positions.length);
  for (let index = 0; index < chosen.length; index++) chosen[index] = items[positions[index]];
  return chosen;
}
