import type { Hazard } from "../../engine/hazard.js";
import { AGED_OUT, DEAD, EMIGRATED } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { ProcessDefinition } from "../definition.js";

/** Removes people at a rate. */
export function exitAtRate(world: World, name: "death" | "emigration", hazard: Hazard): void {
  const kind = world.defineEvent(name);
  const status = name === "death" ? DEAD : EMIGRATED;
  world.clock({
    name,
    hazard,
    origin: world.people.born,
    onFire: {
      happen(person: number): void {
        world.record(person, kind);
        world.remove(person, status);
      },
    },
  });
}

/** Ends observation at an age. It is not a death, and has no row in `events`. */
const ageLimit: ProcessDefinition = {
  name: "maxAge",
  linksLives: false,
  after: ["alignment"],
  isOn: ({ inputs }) => inputs.maxAge < Infinity,
  setUp(world) {
    const { maxAge } = world.inputs;
    const kind = world.defineCount("max-age");
    const alarm = world.alarm((person) => {
      world.count(person, kind);
      world.remove(person, AGED_OUT);
    });
    world.on.entered.listen((person) => {
      alarm.set(person, Math.max(world.now, world.people.timeAtAge(person, maxAge)));
    });
  },
};

const exit = (name: "death" | "emigration", after: string): ProcessDefinition => ({
  name,
  linksLives: false,
  after: [after],
  isOn: ({ inputs }) => Object.hasOwn(inputs.rates, name),
  setUp: (world) => exitAtRate(world, name, world.hazards.of(name)),
});

export const exits = [ageLimit, exit("death", "maxAge"), exit("emigration", "death")];
