import type { Dimension } from "../../engine/dimensions.js";
import { ALWAYS } from "../../engine/time.js";
import type { World } from "../../engine/world.js";
import type { Adjustment } from "../../rates/rate-table.js";
import { Employment } from "../employment.js";
import type { Process } from "../process.js";
import type { RetirementSettings } from "../settings.js";

/** Ends employment at a set age. Someone who enters older than that, with a job, retires at once. */
export function retirement({ age }: RetirementSettings): Process {
  return {
    name: "retirement",
    setUp(world: World): void {
      const employment = new Employment(world);
      const endJob = employment.ending("retirement");
      const kind = world.defineEvent("retirement");
      const alarm = world.alarm((person) => {
        world.record(person, kind);
        endJob(person);
      });
      world.on.entered.listen((person) => {
        const due = world.people.timeAtAge(person, age);
        if (due >= world.now || employment.hasJob(person)) alarm.set(person, Math.max(due, world.now));
      });
    },
  };
}

/** What makes retirement last: no rate leads to a job from that age on. */
export function noJobsAfter({ age }: RetirementSettings, dimensions: readonly Dimension[]): Adjustment {
  const employed = dimensions.find(({ name }) => name === "employment")?.values.indexOf("E") ?? -1;
  const ages = { low: age, high: Infinity };
  return { rate: "employment", when: {}, to: [employed], age: ages, year: ALWAYS, duration: ALWAYS, multiply: 0 };
}
