import type { Problem } from "./problems.js";

/** How many to show of problems that differ only in their numbers, and of those that differ in quoted text too. */
const MAX_ALIKE = 5;
const MAX_OF_A_KIND = 15;

/** Drops exact repeats, orders each file's problems by line, and cuts long runs of one cause in one file short. */
export function condense(problems: readonly Problem[]): Problem[] {
  const files = new Map<string | undefined, Map<string, Problem>>();
  for (const problem of problems) {
    const distinct = files.get(problem.file) ?? new Map<string, Problem>();
    files.set(problem.file, distinct.set(`${problem.line} ${problem.cause}`, problem));
  }
  return [...files.values()].flatMap((distinct) => {
    const shown: Problem[] = [];
    const alike = new Map<string, number>();
    const kinds = new Map<string, { shown: number; hidden: number; last: number }>();
    for (const problem of [...distinct.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0))) {
      const wording = problem.cause.replace(/-?\d[\d.,]*(e[+-]?\d+)?/g, "#");
      const key = wording.replace(/"[^"]*"/g, '""');
      const kind = kinds.get(key) ?? { shown: 0, hidden: 0, last: 0 };
      kinds.set(key, kind);
      const seen = alike.get(wording) ?? 0;
      alike.set(wording, seen + 1);
      if (seen >= MAX_ALIKE || kind.shown >= MAX_OF_A_KIND) kind.hidden++;
      else {
        kind.shown++;
        kind.last = shown.push(problem) - 1;
      }
    }
    for (const { hidden, last } of kinds.values()) {
      if (hidden > 0) shown[last] = { ...shown[last], cause: `${shown[last].cause} (and ${hidden} more like it)` };
    }
    return shown;
  });
}
