// A workbook's cell can hold an error, or a formula that was never calculated. Such a cell matters only if it is used,
// so it travels as text that no reader can take for a value, and is refused if it reaches the end.
import type { Problem } from "../problems.js";

const BROKEN = /⟦([A-Z]+\d+): ([^⟧]*)⟧/;

/** What a cell holds if its formula has no stored result. */
export const NOT_CALCULATED = "a formula that was never calculated";

/** The text that stands for the cell at `address`, such as B3. `holds` is its error, such as #REF!, or NOT_CALCULATED. */
export function brokenCell(address: string, holds: string): string {
  return `⟦${address}: ${holds}⟧`;
}

/** What to tell the user, if this text is or quotes a broken cell. */
export function brokenCellProblem(text: string): Problem | undefined {
  const [, address, holds] = BROKEN.exec(text) ?? [];
  if (address === undefined) return undefined;
  const fix =
    holds === NOT_CALCULATED
      ? "Open the workbook in a spreadsheet program, recalculate it, and save it again."
      : "Mend its formula, or type the value in.";
  return { cause: `cell ${address} holds ${holds}`, fix };
}
