/** A longer list than this is of data, such as every country, and only its start is shown. */
const MAX_WHOLE_LIST = 100;
const LISTED_WHEN_CUT = 25;

/** Edits that turn one word into the other, a swap of neighbours counting as one (Damerau 1964). */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

export function nearest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= least) continue;
    const edits = distance(typed, choice.toLowerCase());
    if (edits < least) [best, least] = [choice, edits];
  }
  if (best !== undefined) return best;
  const begun = choices.filter((choice) => choice.toLowerCase().startsWith(typed));
  return begun.length === 1 ? begun[0] : undefined;
}

/** A sentence that offers the nearest choice, or else lists each once. A list longer than `maxWhole` is cut. */
export function suggest(word: string, choices: readonly string[], maxWhole = MAX_WHOLE_LIST): string {
  const distinct = [...new Set(choices)];
  const best = nearest(word, distinct);
  if (best !== undefined) return `Did you mean "${best}"?`;
  if (distinct.length === 0) return "Remove it: nothing is expected here.";
  if (distinct.length <= maxWhole) return `Use one of: ${distinct.join(", ")}.`;
  return `Use one of: ${distinct.slice(0, LISTED_WHEN_CUT).join(", ")}, and ${distinct.length - LISTED_WHEN_CUT} more.`;
}
