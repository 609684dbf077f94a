import { compilable } from "../../engine/compiler/compilable.js";
import { StateTest } from "../../engine/conditions.js";
import { byYear } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import { texts } from "../../tables/source-schema.js";
import type { WageFactorSettings } from "./settings.js";

/** What a person's states do to a wage that is drawn now. Entries that cover the same case multiply together. */
export class WageFactor {
  static readonly inlined = ["of"];
  private readonly factors: readonly { readonly covers: StateTest; readonly by: (time: number) => number }[];

  constructor(
    private readonly world: World,
    entries: readonly WageFactorSettings[] = [],
  ) {
    this.factors = entries.map(({ where, by }) => {
      const allowed = Object.fromEntries(Object.entries(where).map(([name, given]) => [name, texts(given)]));
      return { covers: new StateTest(world.space, allowed), by: byYear(by) };
    });
  }

  of(person: number): number {
    const { people, now } = this.world;
    let product = 1;
    for (const { covers, by } of this.factors) if (covers.holds(people.state.get(person))) product *= by(now);
    return product;
  }
}

compilable({ code: () => [WageFactor] });
