import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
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
export class ChildCare {
  /** It is set for now, and so rings once the event is over, when everyone who moves with it has moved. */
  private readonly check: Alarm;
  /** The position of the dimension, or -1. */
  private readonly marital: number;

  constructor(
    private readonly world: World,
    private readonly needs: Needs,
  ) {
    this.marital = world.space.indexOf("marital");
    this.check = world.alarm(bound(this, this.findCarer));
    needs.households.on.moved.listen(bound(this, this.followMove));
    world.on.changed.listen(bound(this, this.followChange));
  }

  /** Whether the household is split by the border, and has nobody in `country` to look after children. */
  private lacksCarer(household: number, country: number): boolean {
    const { world } = this;
    const { households, ownAge } = this.needs;
    const abroad = households.membersAbroad.get(household);
    if (abroad === 0 || abroad === households.size.get(household)) return false;
    for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
      if (world.people.country(member) !== country) continue;
      if (households.canKeepHouse(member) || (country === ABROAD && world.age(member) >= ownAge)) return false;
    }
    return true;
  }

  private findCarer(child: number): void {
    const { households, findHost, sendHome } = this.needs;
    const household = households.of.get(child);
    const country = this.world.people.country(child);
    if (!this.lacksCarer(household, country)) return;
    if (country === ABROAD) sendHome(child);
    else {
      const host = findHost(child);
      if (host !== NOBODY) for (const member of households.members(household)) households.move(member, host);
    }
  }

  private followMove(person: number, from: number, to: number): void {
    const { households } = this.needs;
    const mother = this.world.people.mother.get(person);
    const isBornToCarer =
      from === NOBODY && mother !== NOBODY && households.of.get(mother) === to && households.canKeepHouse(mother);
    if (isBornToCarer && this.world.age(person) === 0) return;
    this.review(from);
    this.review(to);
  }

  /** The end of a marriage counts as well as a move, since it can leave a young spouse a child again. */
  private followChange(person: number, dimension: number): void {
    const matters = dimension === this.world.space.country || dimension === this.marital;
    if (matters) this.review(this.needs.households.of.get(person));
  }

  private review(household: number): void {
    const { world } = this;
    const { households } = this.needs;
    if (household === NOBODY || households.membersAbroad.get(household) === 0) return;
    for (let country = HOME; country <= ABROAD; country++) {
      if (!this.lacksCarer(household, country)) continue;
      for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
        if (world.people.country(member) === country) this.check.set(member, world.now);
      }
    }
  }
}

compilable({ code: () => [ChildCare], uses: () => [ABROAD, HOME, NOBODY] });
