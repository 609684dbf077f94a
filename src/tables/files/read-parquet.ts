import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from "hyparquet";
import { hasBrokenSeal } from "../parquet-seal.js";

/** The decoder's own messages speak of its insides. */
function unsound(error: NodeJS.ErrnoException): never {
  throw error.syscall ? error : new Error("it is not a sound Parquet file");
}

/** Visits each row, with one row group in memory, and gives the columns' names. An error's message is the cause. */
export async function scanParquet(
  path: string,
  visit: (row: Record<string, unknown>, columns: string[]) => void,
): Promise<string[]> {
  if (await hasBrokenSeal(path)) throw new Error("it has changed since it was written");
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file).catch(unsound);
  const columns = metadata.schema.slice(1).map(({ name }) => name);
  let rowStart = 0;
  for (const { num_rows } of metadata.row_groups.filter((group) => group.num_rows > 0)) {
    const rowEnd = rowStart + Number(num_rows);
    for (const row of await parquetReadObjects({ file, metadata, rowStart, rowEnd }).catch(unsound))
      visit(row, columns);
    rowStart = rowEnd;
  }
  return columns;
}
