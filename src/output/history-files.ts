import { join } from "node:path";
import type { Batch } from "../tables/results.js";
import { type BatchFile, CsvFile } from "../tables/write/write-batches.js";

type Writer = new (path: string) => BatchFile;

/** By the name that `--events` takes, which is also the file's ending. A library is loaded only if it is asked for. */
const WRITERS = {
  csv: async (): Promise<Writer> => CsvFile,
  parquet: async (): Promise<Writer> => (await import("../tables/write/write-parquet.js")).ParquetFile,
};

export type HistoryFormat = keyof typeof WRITERS;

/** The tables that grow with the population, each streamed to a file of its own. */
export class HistoryFiles {
  private readonly files = new Map<string, BatchFile>();

  static async open(folder: string, format: HistoryFormat): Promise<HistoryFiles> {
    return new HistoryFiles(folder, format, await WRITERS[format]());
  }

  private constructor(
    private readonly folder: string,
    private readonly format: HistoryFormat,
    private readonly writer: Writer,
  ) {}

  write(batch: Batch): void {
    let file = this.files.get(batch.table);
    if (file === undefined) {
      file = new this.writer(join(this.folder, `${batch.table}.${this.format}`));
      this.files.set(batch.table, file);
    }
    file.write(batch);
  }

  finish(): void {
    for (const file of this.files.values()) file.finish();
  }

  close(): void {
    for (const file of this.files.values()) file.close();
  }
}
