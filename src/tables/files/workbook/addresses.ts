/** A block of cells, with its ends. Rows are numbered from 1, as on screen, and columns from 0. */
export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** The column of an address such as B3, or -1 if it begins with no letter. */
export function columnOf(address: string): number {
  let number = 0;
  for (let at = 0; address.charCodeAt(at) > 64; at++) number = 26 * number + (address.charCodeAt(at) & 31);
  return number - 1;
}

export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Reads A2:C4, or B3 alone. */
export function parseRange(text: string): Range | undefined {
  const found = /^([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?$/i.exec(text.replaceAll("$", ""));
  if (!found) return undefined;
  const [, left, top, right = left, bottom = top] = found;
  return { top: Number(top), bottom: Number(bottom), left: columnOf(left), right: columnOf(right) };
}
