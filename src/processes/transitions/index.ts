import type { Effect, Reviewable } from "../../engine/clock.js";
import type { Hazard } from "../../engine/hazard.js";
import { NOBODY } from "../../engine/people.js";
import type { FloatColumn } from "../../engine/records.js";
import { fixedInts } from "../../engine/specialise.js";
import type { World } from "../../engine/world.js";
import type { ProcessDefinition } from "../definition.js";

/** `World.change` for one dimension, with all that can be worked out ahead worked out. */
class Mover implements Effect {
  /** The other clocks that depend on the dimension. */
  readonly followers: Reviewable[] = [];
  private readonly size: number;
  private readonly stride: number;
  private readonly since: FloatColumn;
  /** By the value left, then the value entered. */
  private readonly kinds: Int32Array;

  constructor(
    private readonly world: World,
    private readonly dimension: number,
    hazard: Hazard,
  ) {
    const { people, space } = world;
    this.size = space.dimensions[dimension].values.length;
    this.stride = space.strides[dimension];
    this.since = people.since[dimension];
    this.kinds = fixedInts(new Int32Array(this.size * this.size));
    for (const [from, to] of space.movesIn(dimension, hazard)) {
      this.kinds[from * this.size + to] = world.defineChange(dimension, from, to);
    }
  }

  happen(person: number, to: number): void {
    const { world } = this;
    const before = world.people.state.get(person);
    const from = world.space.value(before, this.dimension);
    world.move(
      person,
      before,
      before + (to - from) * this.stride,
      this.since,
      this.kinds[from * this.size + to],
      NOBODY,
    );
    world.announce(person, this.dimension, from, this.followers);
  }
}

/** Moves people between the values of one dimension. `name` names the clock, where a dimension has several. */
export function moveAtRates(world: World, dimensionName: string, hazard: Hazard, name = dimensionName): void {
  const { people, space } = world;
  const dimension = space.indexOf(dimensionName);
  const mover = new Mover(world, dimension, hazard);
  const clock = world.clock({ name: `state ${name}`, hazard, origin: people.since[dimension], onFire: mover });
  world.on.opened.listen(() => mover.followers.push(...world.clocksMovedBy(dimension).filter((one) => one !== clock)));
}

export const transitions: ProcessDefinition = {
  name: "transitions",
  linksLives: false,
  after: ["atAge"],
  isOn: () => true,
  setUp(world) {
    const { inputs, hazards, scenario } = world;
    for (const { name } of inputs.dimensions) {
      if (hazards.has(name) && !scenario.isKept(name)) moveAtRates(world, name, hazards.of(name));
    }
  },
};
