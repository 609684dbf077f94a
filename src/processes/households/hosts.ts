import { compilable } from "../../engine/compiler/compilable.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { Stream } from "../../engine/stream.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Households } from "./households.js";

const STRANGERS_ASKED = 32;

/** Finds a home for a child who has none with an adult. */
export class Hosts {
  private readonly relatives = new IntList();
  private readonly nearby = new IntList();
  private readonly random: Stream;

  constructor(
    private readonly world: World,
    private readonly households: Households,
    private readonly kin: Kin,
  ) {
    this.random = world.stream("hosts", SELDOM);
  }

  /** The household of the nearest kin, else a neighbour's, else any; or NOBODY if none will do. */
  find(child: number): number {
    const { households, kin } = this;
    const { mother, father } = this.world.people;
    const relatives = kin.addLivingParents(child, this.relatives.clear());
    kin.addLivingSiblings(child, relatives);
    if (mother.get(child) !== NOBODY) kin.addLivingParents(mother.get(child), relatives);
    if (father.get(child) !== NOBODY) kin.addLivingParents(father.get(child), relatives);
    if (mother.get(child) !== NOBODY) kin.addLivingSiblings(mother.get(child), relatives);
    if (father.get(child) !== NOBODY) kin.addLivingSiblings(father.get(child), relatives);
    for (let index = 0; index < relatives.length; index++) {
      const household = households.of.get(relatives.items[index]);
      if (this.suits(household, child)) return household;
    }

    const own = households.of.get(child);
    if (households.findNeighbours !== undefined && own !== NOBODY) {
      const { items, length } = households.findNeighbours(own, this.nearby);
      const first = this.random.below(child, length);
      for (let step = 0; step < length; step++) {
        if (this.suits(items[(first + step) % length], child)) return items[(first + step) % length];
      }
    }

    for (let asked = 0; asked < STRANGERS_ASKED && households.count > 0; asked++) {
      // The root favours recent households, which are likelier still to stand.
      const household = Math.floor(households.count * Math.sqrt(this.random.uniform(child)));
      if (this.suits(household, child)) return household;
    }
    return NOBODY;
  }

  hasKeeper(household: number): boolean {
    const { households } = this;
    for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
      if (households.canKeepHouse(member)) return true;
    }
    return false;
  }

  /** A migrant still belongs to a household at home, but is not there to take a child in. */
  private suits(household: number, child: number): boolean {
    const { households } = this;
    const { people } = this.world;
    const country = people.country(child);
    if (household === NOBODY || households.country.get(household) !== country) return false;
    for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
      if (people.country(member) === country && households.canKeepHouse(member)) return true;
    }
    return false;
  }
}

compilable({ code: () => [Hosts], uses: () => [NOBODY, STRANGERS_ASKED] });
