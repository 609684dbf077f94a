import { groupBy } from "../../engine/collections.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Hazard } from "../../engine/hazard.js";
import type { World } from "../../engine/world.js";
import type { Delay } from "../../rates/delays.js";
import type { ProcessDefinition } from "../definition.js";
import { DelayedMoves } from "./delayed-moves.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly delays?: readonly Delay[];
  }
}

/** Makes the moves that one clock draws in one dimension. */
class Mover {
  private readonly size: number;
  /** By the value left, then the value entered. */
  private readonly kinds: Int32Array;

  constructor(
    private readonly world: World,
    private readonly dimension: number,
    hazard: Hazard,
  ) {
    const { space } = world;
    this.size = space.dimensions[dimension].values.length;
    this.kinds = new Int32Array(this.size * this.size);
    for (const [from, to] of space.movesIn(dimension, hazard)) {
      this.kinds[from * this.size + to] = world.defineChange(dimension, from, to);
    }
  }

  move(person: number, to: number): void {
    const { world, dimension } = this;
    world.change(person, dimension, to, this.kinds[world.people.value(person, dimension) * this.size + to]);
  }
}

/** Moves people between the values of one dimension. `name` names the clock, where a dimension has several. */
export function moveAtRates(world: World, dimensionName: string, hazard: Hazard, name = dimensionName): void {
  const dimension = world.space.indexOf(dimensionName);
  const mover = new Mover(world, dimension, hazard);
  const origin = world.people.since[dimension];
  world.clock({ name: `state ${name}`, hazard, origin, onFire: bound(mover, mover.move) });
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

export const delays: ProcessDefinition = {
  name: "delayedMoves",
  linksLives: false,
  actsInHistory: true,
  after: ["transitions", "attributes"],
  isOn: ({ inputs }) => inputs.delays !== undefined,
  setUp(world) {
    for (const [name, own] of groupBy(world.inputs.delays ?? [], ({ dimension }) => dimension)) {
      new DelayedMoves(world, name, own);
    }
  },
};

compilable({ code: () => [Mover] });
