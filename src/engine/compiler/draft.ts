// A generated function while it is being written, and the names that are in reach at a point of the source.
import { isSettled, unknown, type Value } from "./values.js";

/**
 * The lines of a program. Its locals are declared with `var`, and no two have one name, so a translated body can be
 * copied anywhere, and more than once into one function.
 */
export class Draft {
  /** Those of the block in hand. */
  lines: string[] = [];
  private names = 0;

  /** A local name that is used nowhere else, even as part of another. `hint` is a name from our own source. */
  fresh(hint: string): string {
    return `${hint}_${this.names++}_`;
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** Runs `write` with a block of its own, and gives that block's lines. */
  block(write: () => void): string[] {
    const outer = this.lines;
    const lines: string[] = [];
    this.lines = lines;
    write();
    this.lines = outer;
    return lines;
  }

  /** Works out a value now, or before the line `at`, so that it can be used later and more than once. */
  hold(value: Value, hint = "value", at = this.lines.length): Value {
    if (isSettled(value)) return value;
    const name = this.fresh(hint);
    this.lines.splice(at, 0, `var ${name} = ${value.code};`);
    return unknown("name", name, value.among);
  }

  /** Runs a value for its effects alone. */
  discard({ kind, code }: Value): void {
    if (kind === "expression") this.add(`${code};`);
  }

  /** Works out values from left to right. Where a later one needs lines of its own, the earlier ones are held first. */
  inOrder(count: number, work: (index: number) => Value): Value[] {
    const values: Value[] = [];
    for (let index = 0; index < count; index++) {
      const before = this.lines.length;
      const value = work(index);
      if (this.lines.length > before) {
        for (let earlier = index - 1; earlier >= 0; earlier--) {
          values[earlier] = this.hold(values[earlier], "value", before);
        }
      }
      values.push(value);
    }
    return values;
  }
}

export const braced = (lines: readonly string[]): string => `{\n${lines.join("\n")}\n}`;

/** The local names of a block of source. */
export class Scope {
  private readonly values = new Map<string, Value>();

  constructor(readonly outer?: Scope) {}

  declare(name: string, value: Value): void {
    this.values.set(name, value);
  }

  find(name: string): Value | undefined {
    return this.values.get(name) ?? this.outer?.find(name);
  }
}
