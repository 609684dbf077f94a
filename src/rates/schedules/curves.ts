import { sumOf } from "../../engine/collections.js";
import { percent } from "../../tables/cells.js";
import { cumulativeRate, type RateStep } from "../life-table.js";
import { type FertilityTarget, fertilitySchedule } from "./fertility.js";
import { type FirstMarriageTarget, firstMarriageSchedule } from "./first-marriage.js";
import { type MigrationTarget, migrantShares, migrationSchedule } from "./migration.js";
import { type MortalityTarget, mortalitySchedule } from "./mortality.js";
import { OutOfReach } from "./solve.js";

/** A schedule's parameters for one sex and year. It has only those of its own schedule. */
export interface Target extends MortalityTarget, FertilityTarget, FirstMarriageTarget, MigrationTarget {
  /** Migrants a year, shared equally among `sexes`. */
  readonly total: number;
  readonly sexes: number;
}

export interface Curve {
  readonly column: "rate" | "count";
  /** Whether each sex needs rows of its own, even with the same parameters. */
  readonly isBySex?: boolean;
  steps(target: Target): RateStep[];
  /** What the curve implies, as a line for `check`. Life expectancy and the TFR are shown without it. */
  implies?(steps: readonly RateStep[]): string | undefined;
}

const firstMarriage: Curve = {
  column: "rate",
  steps: firstMarriageSchedule,
  implies(steps) {
    const shares = [20, 30, 40, 60].map((age) => `${percent(-Math.expm1(-cumulativeRate(steps, age)))} by ${age}`);
    return `these shares married: ${shares.join(", ")}`;
  },
};

const moves: Curve = {
  column: "rate",
  steps: migrationSchedule,
  implies(steps) {
    const peak = steps.filter(({ age }) => age >= 15).reduce((best, step) => (step.rate > best.rate ? step : best));
    const chance = percent(-Math.expm1(-cumulativeRate(steps, 65)));
    return `a rate of ${peak.rate.toPrecision(3)} at its peak, age ${peak.age}, and a ${chance} chance of moving by 65`;
  },
};

const migrants = (isNet: boolean): Curve => ({
  column: "count",
  isBySex: true,
  steps({ total, sexes, peakAge }) {
    if (total < 0 && !isNet)
      throw new OutOfReach("total", `total is ${total}`, "Give 0 or more, or use `netMigration`.");
    return migrantShares(peakAge).map((share, age) => ({ age, rate: (total * share) / sexes }));
  },
  implies(steps) {
    const below = (limit: number): number => sumOf(steps, ({ age, rate }) => (age < limit ? rate : 0));
    const share = (low: number, high: number): string => percent((below(high) - below(low)) / below(Infinity));
    if (below(Infinity) === 0) return undefined;
    return `${share(0, 15)} of migrants under 15, ${share(15, 35)} aged 15 to 34, and ${share(35, Infinity)} older`;
  },
});

/** The schedules that suit each kind of source. */
export const CURVES = {
  death: { mortality: { column: "rate", isBySex: true, steps: mortalitySchedule } },
  birth: { fertility: { column: "rate", steps: fertilitySchedule } },
  emigration: { migration: moves },
  event: { mortality: { column: "rate", isBySex: true, steps: mortalitySchedule }, migration: moves },
  dimension: { "first-marriage": firstMarriage, migration: moves },
  immigration: { migration: migrants(false) },
  netMigration: { migration: migrants(true) },
} satisfies Record<string, Record<string, Curve>>;
