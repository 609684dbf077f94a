import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE, MALE } from "../../engine/dimensions.js";
import { derivedHigh, derivedLow, streamOf, uniform } from "../../engine/random.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { IntColumn } from "../../engine/records.js";
import { byYear } from "../../engine/series.js";
import type { ProcessDefinition } from "../definition.js";
import type { Nursery, ProcessWorld } from "../world.js";

const CHILD = streamOf("child");
const SEX = streamOf("sex");

/** A child's key comes from its mother's and its birth order, so it has the same draws whenever it is born. */
class Births {
  private readonly kind: number;
  private readonly boysPerGirl: (time: number) => number;
  private readonly birthsObserved: IntColumn;
  private readonly nursery: Nursery;

  constructor(private readonly world: ProcessWorld) {
    const { people, hazards, inputs } = world;
    this.kind = world.defineEvent("birth");
    this.boysPerGirl = byYear(inputs.sexRatio);
    this.birthsObserved = people.int(0, SELDOM);
    this.nursery = world.nursery;
    world.clock({
      name: "birth",
      hazard: hazards.of("birth"),
      origin: people.lastBirth,
      onFire: bound(this, this.giveBirth),
    });
  }

  private giveBirth(mother: number): void {
    const { world } = this;
    const { people, space } = world;
    const order = this.birthsObserved.get(mother);
    const high = derivedHigh(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
    const low = derivedLow(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
    const sex = uniform(high, low, SEX, 0) * (1 + this.boysPerGirl(world.now)) < 1 ? FEMALE : MALE;
    const state = space.country < 0 ? sex : space.with(sex, space.country, people.country(mother));
    this.birthsObserved.add(mother, 1);
    people.parity.add(mother, 1);
    people.children.add(mother, 1);
    people.lastBirth.set(mother, world.now);
    world.record(mother, this.kind, this.nursery(mother, high, low, state));
    world.recount(mother);
  }
}

export const births: ProcessDefinition = {
  name: "birth",
  linksLives: false,
  after: ["emigration"],
  isOn: ({ inputs }) => Object.hasOwn(inputs.rates, "birth"),
  setUp: (world) => void new Births(world),
};

compilable({ code: () => [Births], uses: () => [CHILD, FEMALE, MALE, SEX, derivedHigh, derivedLow, uniform] });
