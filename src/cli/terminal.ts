import { fstatSync, writeFileSync } from "node:fs";
import { redactQuoted } from "../experiments/queue/address.js";

/** Users' text must not move the cursor or change the terminal's settings. */
function printable(lines: readonly string[]): string {
  return lines.map((line) => `${line.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD")}\n`).join("");
}

/** Results, on standard output. */
export function print(lines: readonly string[]): void {
  const { stdout } = process;
  try {
    // Node's stream ignores a write to a file that stops short, so a full disk would cut a table off without a word.
    if (stdout.fd !== undefined && fstatSync(stdout.fd).isFile()) writeFileSync(stdout.fd, printable(lines));
    else stdout.write(printable(lines));
  } catch (error) {
    stdout.emit("error", error);
  }
}

/** Messages, on standard error. A queue's URL given in the wrong place is quoted without its password. */
export function tell(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(printable(lines.map((line) => redactQuoted(line, process.argv))));
}

export function warn(warnings: readonly string[]): void {
  tell(warnings.map((warning) => `Warning: ${warning}`));
}

/** Lines with the rows' cells aligned. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join("   ")
      .trimEnd(),
  );
}
