/**
 * Joins neighbours until each group has `least` of some size. What is left at the end joins the last group, and if
 * there is too little for even one, there are none.
 */
export function pooled<Cell>(cells: readonly Cell[], size: (cell: Cell) => number, least: number): Cell[][] {
  const groups: Cell[][] = [];
  let open: Cell[] = [];
  let held = 0;
  for (const cell of cells) {
    open.push(cell);
    held += size(cell);
    if (held < least) continue;
    groups.push(open);
    [open, held] = [[], 0];
  }
  groups.at(-1)?.push(...open);
  return groups;
}

export function sumOf<Item>(items: readonly Item[], column: keyof Item): number {
  return items.reduce((sum, item) => sum + Number(item[column]), 0);
}

/** The `count` items of greatest size, in their given order. Of equal ones, the earlier are taken. */
export function largest<Item>(items: readonly Item[], size: (item: Item) => number, count: number): Item[] {
  const chosen = new Set(items.toSorted((a, b) => size(b) - size(a) || 0).slice(0, count));
  return items.filter((item) => chosen.has(item));
}
