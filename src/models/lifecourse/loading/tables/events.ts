import type { EventKind } from "../../../../engine/journal.js";
import { keyOfSeed } from "../../../../engine/random.js";
import type { EventWord, NamedEvents } from "../../../../processes/event-words.js";
import { Founding } from "../../../../processes/founding.js";
import { Plan } from "../../../../processes/plan.js";
import type { Process } from "../../../../processes/user/types.js";
import { ProcessWorld } from "../../../../processes/world.js";
import type { Inputs } from "../../inputs.js";
import { Arrivals } from "../../simulation/arrivals.js";

/** Processes name their events as they are set up, so this sets them up in a world that is never run. */
function kindsOf(inputs: Inputs, processes: readonly Process[]): readonly EventKind[] {
  const plan = new Plan(inputs, processes);
  const world = new ProcessWorld({
    scenario: plan,
    hazards: plan.hazards,
    key: keyOfSeed(0),
    keeps: "counts",
    nursery: () => 0,
    founding: plan.linksLives ? new Founding(inputs.size, () => 1) : undefined,
  });
  new Arrivals(world, plan);
  return world.kinds.filter(({ isSilent }) => !isSilent);
}

/** The events that a scenario can have, by name. A dimension has its events, and all its states, even with no rates. */
export function eventsOf(inputs: Inputs, processes: readonly Process[]): Map<string, NamedEvents> {
  const kinds = kindsOf(inputs, processes);
  const names = new Set([...kinds.map(({ event }) => event), ...inputs.dimensions.map(({ name }) => name)]);
  return new Map(
    [...names].map((name) => {
      const named = kinds.filter(({ event }) => event === name);
      const states = inputs.dimensions.find((dimension) => dimension.name === name)?.values ?? [];
      const listed = (word: EventWord): string[] => named.map((kind) => kind[word]);
      const ends = [...new Set([...states, ...listed("from"), ...listed("to")])];
      return [name, { name, from: ends, to: ends, detail: [...new Set(listed("detail"))] }];
    }),
  );
}
