import type { Section } from "../../../charts/section.js";
import { lifeLines } from "./life-lines.js";
import { MAX_STATES, shownStates } from "./shown-states.js";
import { stateShares } from "./state-shares.js";
import { transitions } from "./transitions.js";
import { yearsLived } from "./years-lived.js";

export const lifeCourses: Section = {
  title: "Life courses",
  blocks(run) {
    const [charted, tabled] = [shownStates(run, MAX_STATES.chart), shownStates(run, MAX_STATES.table)];
    return [
      ...charted.flatMap((shown) => stateShares(run, shown)),
      ...transitions(run, tabled),
      ...yearsLived(run, tabled),
      ...(charted.length === 0 ? lifeLines(run) : charted.flatMap((shown) => lifeLines(run, shown))),
    ];
  },
};
