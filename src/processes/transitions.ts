import type { World } from "../population/world.js";
import type { Hazard } from "../rates/hazard.js";
import type { Process } from "./process.js";

/** Moves people between the values of one dimension. `name` names the clock, where a dimension has several. */
export function transitions(dimensionName: string, hazard: Hazard, name = dimensionName): Process {
  return {
    name,
    setUp(world: World): void {
      const { people, space } = world;
      const dimension = space.indexOf(dimensionName);
      const size = space.dimensions[dimension].values.length;
      const kinds = new Int32Array(size * size);
      for (const [from, to] of space.movesIn(dimension, hazard)) {
        kinds[from * size + to] = world.defineChange(dimension, from, to);
      }
      world.clock({
        name,
        hazard,
        origin: people.since[dimension],
        onFire: (person, to) => world.change(person, dimension, to, kinds[people.value(person, dimension) * size + to]),
      });
    },
  };
}
