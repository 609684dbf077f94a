import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Term } from "../../engine/formulas/terms.js";
import { NOBODY } from "../../engine/people.js";
import { daysBeforeMonths } from "../../engine/time.js";
import type { Timetable, World } from "../../engine/world.js";
import { HOUSEHOLD } from "../../formulas/names.js";
import type { Households } from "../households/households.js";
import type { ProcessWorld, Services } from "../world.js";

/** Someone who has no household yet, or none any more, counts as one adult with no capital. */
class SizeRead implements Term {
  constructor(private readonly households: Households) {}

  at(person: number): number {
    const household = this.households.of.get(person);
    return household === NOBODY ? 1 : this.households.size.get(household);
  }
}

class ChildrenRead implements Term {
  constructor(private readonly households: Households) {}

  at(person: number): number {
    const { households } = this;
    const household = households.of.get(person);
    if (household === NOBODY) return 0;
    let children = 0;
    for (let one = households.first(household); one !== NOBODY; one = households.after(one))
      children += +!households.isAdult(one);
    return children;
  }
}

class CapitalRead implements Term {
  constructor(private readonly accounts: Services["budget"]) {}

  at(person: number): number {
    const household = this.accounts.households.of.get(person);
    return household === NOBODY ? 0 : this.accounts.capitalOf(household);
  }
}

/** Tells a household's members when someone comes, goes or comes of age. */
class HouseholdLinks {
  private readonly comingOfAge: Alarm | undefined;

  constructor(
    private readonly world: World,
    private readonly households: Households,
    readsAges: boolean,
  ) {
    households.on.moved.listen(bound(this, this.tellBoth));
    this.comingOfAge = readsAges ? world.alarm(bound(this, this.tellHouseholdOf)) : undefined;
    if (readsAges) world.on.entered.listen(bound(this, this.awaitAdulthood));
  }

  tellHouseholdOf(person: number): void {
    this.tell(this.households.of.get(person));
  }

  private awaitAdulthood(person: number): void {
    const { households, world } = this;
    if (!households.isAdult(person))
      this.comingOfAge?.set(person, Math.max(world.now, world.people.timeAtAge(person, households.adultAge)));
  }

  private tellBoth(_person: number, from: number, to: number): void {
    this.tell(from);
    this.tell(to);
  }

  private tell(household: number): void {
    const { households } = this;
    if (household === NOBODY) return;
    for (let one = households.first(household); one !== NOBODY; one = households.after(one))
      this.world.followers.affect(one);
  }
}

function nextMonth(time: number): number {
  const year = Math.floor(time);
  const starts = daysBeforeMonths(year).map((days, _, all) => year + days / all[12]);
  return starts.find((start) => start > time) as number;
}

/** Capital moves every day. Everyone's formulas look at it again as each month begins, just after pay day. */
class MonthlyReview implements Timetable {
  static readonly varying = ["nextTime"];
  nextTime: number;

  constructor(private readonly world: World) {
    this.nextTime = nextMonth(world.start);
  }

  happen(): void {
    const { world } = this;
    world.now = this.nextTime;
    for (let person = 0; person < world.people.count; person++) world.followers.refresh(person);
    this.nextTime = nextMonth(world.now);
  }
}

export function linkHouseholds(world: ProcessWorld, reads: readonly string[]): void {
  const { around } = world.readers;
  const households = world.use("households");
  const readsAny = (...names: string[]): boolean => names.some((name) => reads.includes(`${HOUSEHOLD}.${name}`));
  const links = new HouseholdLinks(world, households, readsAny("children", "adults"));
  around.size = new SizeRead(households);
  around.children = new ChildrenRead(households);
  if (!readsAny("capital")) return;
  around.capital = new CapitalRead(world.use("budget"));
  world.followers.changed.listen(bound(links, links.tellHouseholdOf));
  world.timetables.push(new MonthlyReview(world));
}

compilable({
  code: () => [SizeRead, ChildrenRead, CapitalRead, HouseholdLinks, MonthlyReview],
  uses: () => [NOBODY, nextMonth],
});
