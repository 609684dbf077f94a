// Results use these in place of d3-array's, whose sums pass over NaN in silence, and whose many files would slow the
// start of every command and thread. Charts, which load d3 anyway, use its own.

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

export function sumOf<Item>(items: readonly Item[], value: (item: Item, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + value(item, index), 0);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The whole numbers from 0 up to, but not including, `limit`. */
export function numbersBelow(limit: number): number[] {
  const all: number[] = [];
  for (let number = 0; number < limit; number++) all.push(number);
  return all;
}
