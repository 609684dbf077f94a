import { isoDate } from "../../../engine/time.js";
import type { Decision } from "../../../processes/migration/migration.js";
import { STAGES } from "../../../processes/migration/stages.js";
import { percent, whole } from "../../../tables/cells.js";

/** Something in a story: a sentence, and any lines under it. */
export interface Entry {
  readonly time: number;
  readonly text: string;
  readonly details?: readonly string[];
  /** There for a decision that changed no stage. */
  readonly idle?: Decision;
}

const ADVANCES = [
  "Forms the intention to migrate",
  "Starts planning to migrate",
  "Starts preparing to migrate",
  "Sets out",
];
/** Fewer take no more room in full. */
const FEWEST_FOLDED = 2;

const score = (value: number): string => value.toFixed(3);

function reasons({ beliefs, links, knowsBorder }: Decision): Record<"attitude" | "norm" | "control", string> {
  const migrants = Math.round(beliefs.norm * links);
  const betterPaid = `${Math.round(beliefs.higherIncome * migrants)} of ${migrants} migrant links better paid`;
  const means = `wage ${whole(beliefs.wage)}, capital ${whole(beliefs.capital)}, household of ${beliefs.householdSize}`;
  return {
    attitude: `${means}; ${migrants > 0 ? betterPaid : "no migrant link to compare with"}; ${beliefs.familyAbroad} family abroad`,
    norm: `${migrants} of ${links} links have migrated`,
    control: `${percent(beliefs.borderRisk)} ${knowsBorder ? "true chance of failing" : "of links' attempts failed"}; short of the cost in ${percent(beliefs.costRisk)} of adult months`,
  };
}

export function decisionEntry(decision: Decision): Entry {
  const { time, stage, advances, intention, chance, baseline, weights } = decision;
  const isIdle = stage === 0 && !advances;
  const next = stage === STAGES.length - 1 ? "the attempt" : STAGES[stage + 1];
  const outcome = advances
    ? `${ADVANCES[stage]} (stage ${STAGES[stage]} to ${next}).`
    : `Gives up the idea of migrating (stage ${STAGES[stage]} to none).`;
  const why = reasons(decision);
  const parts = (["attitude", "norm", "control"] as const).map(
    (part) => `${part.padEnd(9)} ${score(decision[part]).padStart(6)}  ${why[part]}`,
  );
  const sum = `${baseline} + ${weights.attitude} × attitude + ${weights.norm} × norm + ${weights.control} × control`;
  const odds = `chance of advancing ${intention < 0 ? "0%, as intention is negative" : percent(chance)}`;
  return {
    time,
    text: isIdle ? "Weighs migrating, and forms no intention." : outcome,
    details: [...parts, `intention ${score(intention).padStart(6)}  ${sum}; ${odds}`],
    idle: isIdle ? decision : undefined,
  };
}

function foldedEntry(run: readonly Decision[]): Entry {
  const range = (part: "attitude" | "norm" | "control" | "intention" | "chance", shown = score): string => {
    const values = run.map((decision) => decision[part]);
    const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return [...new Set(ends.map((end) => shown(end)))].join(" to ");
  };
  return {
    time: run[0].time,
    text: `Weighs migrating ${run.length} times up to ${isoDate(run[run.length - 1].time)}, and forms no intention.`,
    details: [
      `attitude ${range("attitude")}; norm ${range("norm")}; control ${range("control")}`,
      `intention ${range("intention")}; chance of advancing ${range("chance", percent)}`,
    ],
  };
}

/** Joins neighbouring decisions that changed no stage. Any other entry parts them, so the story stays in order. */
export function folded(entries: readonly Entry[]): Entry[] {
  const told: Entry[] = [];
  for (let at = 0; at < entries.length; ) {
    const run: Decision[] = [];
    for (let next = entries[at].idle; next; next = entries[at + run.length]?.idle) run.push(next);
    told.push(run.length >= FEWEST_FOLDED ? foldedEntry(run) : entries[at]);
    at += Math.max(1, run.length);
  }
  return told;
}
