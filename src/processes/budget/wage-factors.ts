import { StateTest } from "../../engine/conditions.js";
import { byYear } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import { texts } from "../../tables/source-schema.js";
import type { WageFactorSettings } from "./settings.js";

/** What a person's states do to a wage that is drawn now. Entries that cover the same case multiply together. */
export function wageFactor(world: World, entries: readonly WageFactorSettings[] = []): (person: number) => number {
  const factors = entries.map(({ where, by }) => {
    const allowed = Object.fromEntries(Object.entries(where).map(([name, given]) => [name, texts(given)]));
    return { covers: new StateTest(world.space, allowed), by: byYear(by) };
  });
  return (person) => {
    let product = 1;
    for (const { covers, by } of factors) if (covers.holds(world.people.state.get(person))) product *= by(world.now);
    return product;
  };
}
