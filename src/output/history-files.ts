import { join } from "node:path";
import type { Batch } from "../tables/results.js";
import { type BatchFile, CsvFile } from "../tables/write-batches.js";

/** By the name that `--events` takes, which is also the file's ending. */
const WRITERS = {
  csv: (path: string): BatchFile => new CsvFile(path),
};

export type HistoryFormat = keyof typeof WRITERS;

/** The tables that grow with the population, each streamed to a file of its own. */
export class HistoryFiles {
  private readonly files = new Map<string, BatchFile>();

  constructor(
    private readonly folder: string,
    private readonly format: HistoryFormat,
  ) {}

  write(batch: Batch): void {
    let file = this.files.get(batch.table);
    if (file === undefined) {
      file = WRITERS[this.format](join(this.folder, `${batch.table}.${this.format}`));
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
