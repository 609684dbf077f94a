// Where a record's columns lie. A read from main memory brings 64 bytes at a time and takes as long as a whole event,
// so columns that are read together are put in the same 64 bytes. The layout changes no result.

export const INTS_A_CACHE_LINE = 16;

/** The group of a column that most of a record's own events may read. */
export const USUAL = "usual";
/** The group of a column that is written now and then, and hardly read. It is kept apart, and not read ahead. */
export const SELDOM = "seldom";

export interface Placed {
  /** USUAL, or any other name, which then starts a cache line of its own. */
  readonly group: string;
  /** In whole numbers: 2 for a float. */
  readonly width: number;
}

export interface Layout {
  /** By column, in whole numbers. A float's is even. */
  readonly places: readonly number[];
  readonly length: number;
}

const roundedUp = (length: number, step: number): number => step * Math.ceil(length / step);

export function layOut(columns: readonly Placed[]): Layout {
  const places = columns.map(() => 0);
  const isTaken: boolean[] = [];
  function place(group: string, from: number): void {
    for (const wanted of [2, 1]) {
      let at = from;
      for (const [index, column] of columns.entries()) {
        if (column.group !== group || column.width !== wanted) continue;
        while (isTaken[at] || isTaken[at + wanted - 1]) at += wanted;
        isTaken[at] = isTaken[at + wanted - 1] = true;
        places[index] = at;
      }
    }
  }
  for (const group of new Set(columns.map((column) => column.group))) {
    if (group !== USUAL) place(group, roundedUp(isTaken.length, INTS_A_CACHE_LINE));
  }
  const hasGroups = isTaken.length > 0;
  place(USUAL, 0);
  // Padding keeps the next record's groups within their lines.
  const step = hasGroups ? INTS_A_CACHE_LINE : 2;
  return { places, length: roundedUp(isTaken.length, step) };
}
