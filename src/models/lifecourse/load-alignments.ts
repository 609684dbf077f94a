import type { Problem } from "../../tables/problems.js";

type Given = Readonly<Record<string, unknown>>;

/** Why a rate's events cannot be given to another person than the one whose clock drew them, if they cannot. */
export function steeringProblem(key: "keepAverage" | "align", rate: string, given: Given): Problem | undefined {
  const fix = "Use an ordinary `adjust` entry, and `lifecourse calibrate` to find its `multiply`.";
  if (rate === "marital" && "marriageMarket" in given) {
    return {
      cause: `\`${key}\` cannot hold for marital rates under \`marriageMarket\`, where each event takes two`,
      fix,
    };
  }
  if (rate === "return") return { cause: `\`${key}\` cannot hold for return rates, since families move together`, fix };
  return undefined;
}
