import type { World } from "../../population/world.js";
import type { RunOptions } from "../outcome.js";
import { Pace } from "../pace.js";
import { Generations } from "./generations.js";
import type { Hazards } from "./hazards.js";
import { Histories } from "./histories.js";
import type { Inputs } from "./inputs.js";
import { tooManyPeople } from "./limits.js";
import { BLOCK, Lives } from "./lives.js";

/** Runs a scenario whose lives do not interact. Only children who wait their turn are held in memory. */
export async function runLifeByLife(
  inputs: Inputs,
  hazards: Hazards,
  options: RunOptions,
): Promise<{ world: World; people: number }> {
  const lives = new Lives(inputs, hazards, options.seed, options.histories !== undefined);
  const { world } = lives;
  const histories = options.histories && new Histories(world.kinds, world.space, options.histories);
  const birth = world.kinds.findIndex(({ event }) => event === "birth");
  const generations = new Generations(lives.entry.count);
  const pace = new Pace(options);
  for (let block = generations.next(BLOCK); block !== undefined; block = generations.next(BLOCK)) {
    const { events, people, newborns } = lives.live(block);
    if (histories && events && people) {
      for (let row = 0; newborns.length > 0 && row < events.length; row++) {
        if (events.kind[row] === birth) events.other[row] += generations.count;
      }
      histories.events(events);
      histories.people(people);
    }
    generations.add(newborns);
    if (generations.newbornsWaiting > inputs.maxPeople) throw tooManyPeople(inputs.maxPeople);
    if (pace.isPauseDue) await pace.pause(generations.started / generations.count);
  }
  return { world, people: generations.count };
}
