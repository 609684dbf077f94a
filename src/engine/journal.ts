import { compilable } from "./compiler/compilable.js";
import { enlarged } from "./lists.js";

/** The words of a row in `events`. */
export interface EventKind {
  readonly event: string;
  readonly from: string;
  readonly to: string;
  readonly detail: string;
  /** It is counted, but has no row. */
  readonly isSilent?: boolean;
}

/** Rows of `events`, with people numbered from 1, and 0 for nobody. */
export interface EventRows {
  length: number;
  person: Int32Array;
  time: Float64Array;
  age: Float64Array;
  kind: Int32Array;
  other: Int32Array;
}

/** Events as they happen, kept until someone takes them. */
export class Journal implements EventRows {
  static readonly varying = ["length", "person", "time", "age", "kind", "other"];
  length = 0;
  person = new Int32Array(1024);
  time = new Float64Array(1024);
  age = new Float64Array(1024);
  kind = new Int32Array(1024);
  other = new Int32Array(1024);

  /** Adds a row for the caller to fill, and returns its position. */
  addRow(): number {
    if (this.length === this.person.length) {
      const room = 2 * this.length;
      this.person = enlarged(this.person, room);
      this.time = enlarged(this.time, room);
      this.age = enlarged(this.age, room);
      this.kind = enlarged(this.kind, room);
      this.other = enlarged(this.other, room);
    }
    return this.length++;
  }
}

compilable({ code: () => [Journal], uses: () => [enlarged] });
