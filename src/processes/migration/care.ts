import { ABROAD, HOME } from "../../engine/dimensions.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Households } from "../households/households.js";

interface Needs {
  readonly households: Households;
  /** A household that can take a child in, or NOBODY. */
  readonly findHost: (child: number) => number;
  readonly sendHome: (child: number) => void;
  /** From this age, someone abroad needs no adult there. */
  readonly ownAge: number;
}

/**
 * Looks after children whose household's adults are all in the other country. Those abroad are sent home. For those at
 * home the whole household joins a host's, so that its migrants go on paying for them and find them on returning.
 */
export function careForChildren(world: World, { households, findHost, sendHome, ownAge }: Needs): void {
  const { people } = world;

  /** Whether the household is split by the border, and has nobody in `country` to look after children. */
  function lacksCarer(household: number, country: number): boolean {
    const abroad = households.membersAbroad.get(household);
    if (abroad === 0 || abroad === households.size.get(household)) return false;
    for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
      if (people.country(member) !== country) continue;
      if (households.canKeepHouse(member) || (country === ABROAD && world.age(member) >= ownAge)) return false;
    }
    return true;
  }

  // An alarm for now rings once the event is over, when everyone who moves with it has moved.
  const check = world.alarm((child) => {
    const household = households.of.get(child);
    const country = people.country(child);
    if (!lacksCarer(household, country)) return;
    if (country === ABROAD) sendHome(child);
    else {
      const host = findHost(child);
      if (host !== NOBODY) for (const member of households.members(household)) households.move(member, host);
    }
  });

  function review(household: number): void {
    if (household === NOBODY) return;
    for (let country = HOME; country <= ABROAD; country++) {
      if (!lacksCarer(household, country)) continue;
      for (const member of households.members(household)) {
        if (people.country(member) === country) check.set(member, world.now);
      }
    }
  }

  households.on.moved.listen((_, from, to) => {
    review(from);
    review(to);
  });
  // A divorce or a death can leave a young spouse a child again, so any change counts.
  world.on.changed.listen((person) => review(households.of.get(person)));
}
