import { createHash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { BLANK_SEAL, sealed } from "../parquet-seal.js";
import { type Batch, type BatchColumn, NO_WHOLE, type Value } from "../results.js";
import type { BatchFile } from "./write-batches.js";
import { fifteenDigits } from "./write-csv.js";
import { roundedYears, sixDecimals } from "./write-digits.js";

/** Fixed, so that the file's bytes do not depend on how the rows were cut into batches. */
export const ROW_GROUP = 65_536;

type Storage = { element: Omit<SchemaElement, "name">; source: Omit<ColumnSource, "name" | "data"> };

const STORAGE: Record<BatchColumn["type"], Storage> = {
  id: { element: { type: "INT32" }, source: { encoding: "PLAIN" } },
  whole: { element: { type: "INT32" }, source: { encoding: "PLAIN" } },
  // Compression gains next to nothing on random times.
  time: { element: { type: "DOUBLE" }, source: { encoding: "PLAIN", codec: "UNCOMPRESSED" } },
  number: { element: { type: "DOUBLE" }, source: { encoding: "PLAIN", codec: "UNCOMPRESSED" } },
  precise: { element: { type: "DOUBLE" }, source: { encoding: "PLAIN" } },
  // Every group holds nearly every label, so their range would be slow to find and of no use to a reader.
  label: {
    element: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
    source: { encoding: "RLE_DICTIONARY", statistics: false },
  },
};

/** Null is an empty cell. */
function cellOf(column: BatchColumn, row: number): Value {
  if (column.type === "time") return Number.isFinite(column.values[row]) ? roundedYears(column.values[row]) : null;
  const value = column.values[row];
  if (column.type === "number") return Number.isFinite(value) ? sixDecimals(value) : null;
  if (column.type === "whole") return value === NO_WHOLE ? null : value;
  if (column.type === "precise") return Number.isFinite(value) ? fifteenDigits(value) : null;
  if (column.type === "id") {
    if (value < 0) throw new RangeError(`Nobody has the number ${value}`);
    return value || null;
  }
  if (value < 0 || value >= column.labels.length) throw new RangeError(`A column has no label ${value}`);
  return column.labels[value] || null;
}

/** The library mistypes an empty list of row groups, and Arrow refuses the file. So an empty table gets an empty group. */
function addEmptyGroup({ schema, row_groups }: ParquetWriter): void {
  const columns = schema.slice(1).map(({ name, type = "INT32" }) => ({
    file_offset: 0n,
    meta_data: {
      ...{ type, path_in_schema: [name], encodings: ["PLAIN" as const], codec: "UNCOMPRESSED" as const },
      ...{ num_values: 0n, total_compressed_size: 0n, total_uncompressed_size: 0n, data_page_offset: 0n },
    },
  }));
  row_groups.push({ columns, num_rows: 0n, total_byte_size: 0n });
}

/** Holds one row group in memory. Its cells are those of the CSV file, so times have six decimals. */
export class ParquetFile implements BatchFile {
  private descriptor: number | undefined;
  private readonly bytes = new ByteWriter();
  private readonly hash = createHash("sha256");
  private writer: ParquetWriter | undefined;
  private group: (ColumnSource & { data: Value[] })[] = [];
  private held = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, "wx");
  }

  write({ columns, length }: Batch): void {
    if (this.writer === undefined) this.begin(columns);
    for (let first = 0; first < length; ) {
      const end = Math.min(length, first + ROW_GROUP - this.held);
      for (const [index, column] of columns.entries()) {
        const { data } = this.group[index];
        for (let row = first, at = this.held; row < end; row++) data[at++] = cellOf(column, row);
      }
      this.held += end - first;
      if (this.held === ROW_GROUP) this.writeGroup();
      first = end;
    }
  }

  finish(): void {
    for (const { data } of this.group) data.length = this.held;
    this.writeGroup();
    if (this.writer?.row_groups.length === 0) addEmptyGroup(this.writer);
    this.writer?.finish();
    if (this.writer) this.send(sealed(this.bytes.getBytes(), this.hash));
  }

  close(): void {
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private begin(columns: readonly BatchColumn[]): void {
    const fields = columns.map(
      ({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...STORAGE[type].element }),
    );
    const schema = [{ name: "root", num_children: columns.length }, ...fields];
    this.writer = new ParquetWriter({ writer: this.bytes, schema, kvMetadata: [BLANK_SEAL] });
    this.group = columns.map(({ name, type }) => ({
      name,
      data: new Array(ROW_GROUP).fill(null),
      ...STORAGE[type].source,
    }));
  }

  private writeGroup(): void {
    // A page size of 0 is one page a column, which spares the writer measuring every cell.
    this.writer?.write({ columnData: this.group, rowGroupSize: ROW_GROUP, pageSize: 0 });
    this.held = 0;
    this.hash.update(this.bytes.getBytes());
    this.send(this.bytes.getBytes());
  }

  private send(bytes: Uint8Array): void {
    if (this.descriptor === undefined) throw new Error("The file is already closed");
    writeFileSync(this.descriptor, bytes);
    this.bytes.index = 0;
  }
}
