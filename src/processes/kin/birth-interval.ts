import type { Hazard } from "../../engine/hazard.js";
import type { Hazards } from "../hazards.js";

/** The duration up to which a hazard is zero for everyone. It is 0 for a hazard that is zero throughout. */
function initialPause({ ages, durations, schedules }: Hazard): number {
  let first = durations.length;
  for (const rates of schedules.flatMap((schedule) => schedule.rates)) {
    for (const [cell, rate] of rates.entries()) {
      if (rate > 0) first = Math.min(first, Math.floor(cell / ages.length) % durations.length);
    }
  }
  return first > 0 && first < durations.length ? durations.breaks[first] : 0;
}

/**
 * The years after a birth in which the `keepAverage` entries allow no other. Founders' implied pasts leave those entries
 * out, so their families have to be spaced afterwards.
 */
export function minBirthInterval(hazards: Hazards): number {
  const risks = hazards.risks("birth");
  return risks ? initialPause(risks) : 0;
}
