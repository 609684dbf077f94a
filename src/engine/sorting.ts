/** The items in rising order of a finite key, which is worked out once for each. Ties keep their order. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  const keys = new Float64Array(items.length);
  for (let index = 0; index < items.length; index++) keys[index] = keyOf(items[index]);
  // Sorting bare numbers needs no comparator, and is several times faster. Each item then looks up its place.
  const inOrder = keys.slice().sort();
  const tiesPlaced = new Int32Array(items.length);
  const sorted = items.slice();
  for (let index = 0; index < items.length; index++) {
    let first = 0;
    for (let last = items.length - 1; first < last; ) {
      const middle = (first + last) >> 1;
      if (inOrder[middle] < keys[index]) first = middle + 1;
      else last = middle;
    }
    sorted[first + tiesPlaced[first]++] = items[index];
  }
  return sorted;
}
