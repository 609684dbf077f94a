import type { RawFile } from "../files/raw-file.js";
import type { Findings } from "../problems.js";
import type { TableRequest } from "../request.js";
import type { Table } from "../table.js";

/** A publisher's way of laying out a file. */
export interface Layout {
  readonly name: string;
  recognises(raw: RawFile, request: TableRequest): boolean;
  /**
   * A tidy table in our own column names and units, with the file's line numbers, or undefined once it has reported
   * why there is none. It adds the options that it applies to `request.used`; the others are applied to its table.
   */
  read(raw: RawFile, request: TableRequest, findings: Findings): Promise<Table | undefined>;
}
