import type { ResultTable } from "../../../tables/results.js";
import type { Respondent } from "./life.js";
import { countMoves, isDeparture, isInternalMove } from "./totals.js";

const KINDS = ["internal", "abroad", "both", "neither", "legal", "all"] as const;

function kindOf(person: Respondent): (typeof KINDS)[number] {
  if (person.years[person.years.length - 1].isLegal) return "legal";
  const movesInternally = countMoves(person, isInternalMove) > 0;
  if (countMoves(person, isDeparture) > 0) return movesInternally ? "both" : "abroad";
  return movesInternally ? "internal" : "neither";
}

/** Who moves where, described in their last year: Lessem (2017), Tables 1 and 2. */
export class Composition {
  /** For each history and kind: people, men, married people, the sum of ages, and people at each level of education. */
  private readonly sums = new Map<string, number[]>();

  constructor(private readonly education: readonly string[]) {}

  add(person: Respondent): void {
    const { years, isMale, firstAge, hasFullHistory } = person;
    const levels = this.education.map((_, level) => +(level === person.education));
    const own = [1, +isMale, +years[years.length - 1].isMarried, firstAge + years.length - 1, ...levels];
    for (const kind of [kindOf(person), "all"]) {
      const key = `${hasFullHistory ? "full" : "partial"} ${kind}`;
      const sums = this.sums.get(key);
      this.sums.set(key, sums ? sums.map((sum, at) => sum + own[at]) : own);
    }
  }

  table(): ResultTable {
    const levels = this.education.map((label) => `percentEducation.${label}`);
    const columns = ["history", "moves", "people", "percentMale", "percentMarried", "meanAge", ...levels];
    const rows = ["full", "partial"].flatMap((history) =>
      KINDS.flatMap((kind) => {
        const sums = this.sums.get(`${history} ${kind}`);
        if (!sums) return [];
        const [people, men, married, ages, ...educated] = sums;
        const percent = (count: number): number => (100 * count) / people;
        const cells = [history, kind, people, percent(men), percent(married), ages / people, ...educated.map(percent)];
        return [Object.fromEntries(columns.map((name, at) => [name, cells[at]]))];
      }),
    );
    return { columns, rows };
  }
}
