import { FEMALE, MALE } from "../../engine/dimensions.js";
import { derivedHigh, derivedLow, streamOf, uniform } from "../../engine/random.js";
import { byYear } from "../../engine/series.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessWorld } from "../world.js";

const CHILD = streamOf("child");
const SEX = streamOf("sex");

/** A child's key comes from its mother's and its birth order, so it has the same draws whenever it is born. */
function setUp(world: ProcessWorld): void {
  const { people, space, nursery } = world;
  const hazard = world.hazards.of("birth");
  const kind = world.defineEvent("birth");
  const boysPerGirl = byYear(world.inputs.sexRatio);
  const birthsObserved = people.int();

  function giveBirth(mother: number): void {
    const order = birthsObserved.get(mother);
    const high = derivedHigh(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
    const low = derivedLow(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
    const sex = uniform(high, low, SEX, 0) * (1 + boysPerGirl(world.now)) < 1 ? FEMALE : MALE;
    const state = space.country < 0 ? sex : space.with(sex, space.country, people.country(mother));
    birthsObserved.add(mother, 1);
    people.parity.add(mother, 1);
    people.children.add(mother, 1);
    people.lastBirth.set(mother, world.now);
    world.record(mother, kind, nursery(mother, high, low, state));
    world.recount(mother);
  }

  world.clock({ name: "birth", hazard, origin: people.lastBirth, onFire: { happen: giveBirth } });
}

export const births: ProcessDefinition = {
  name: "birth",
  linksLives: false,
  after: ["emigration"],
  isOn: ({ inputs }) => Object.hasOwn(inputs.rates, "birth"),
  setUp,
};
