// Each is well above real use.

/** For a workbook, once it is unpacked. */
export const MOST_FILE_BYTES = 500 * 2 ** 20;
export const MOST_ROWS = 5_000_000;
export const MOST_COLUMNS = 20_000;
export const MOST_CELLS = 100_000_000;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20).toLocaleString("en-US")} MB`;
}
