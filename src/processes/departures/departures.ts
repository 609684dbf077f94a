import { SEX } from "../../engine/dimensions.js";
import { EMIGRATED, NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { Timetable } from "../../engine/world.js";
import type { EntrantGroup } from "../../population/entrants.js";
import { brief, headcount } from "../../tables/cells.js";
import type { Deal } from "../community.js";
import type { ProcessWorld } from "../world.js";
import { Residents } from "./residents.js";

interface Departure {
  readonly time: number;
  readonly group: EntrantGroup;
}

/** A stratified sample of the groups, as for immigrants, with the latest first. */
function timetable(groups: readonly EntrantGroup[], weight: number, random: Sequence, deal: Deal): Departure[] {
  const departures: Departure[] = [];
  const nextPoint = (): number => (deal.itemAt(departures.length) + random.uniform()) * weight;
  let point = nextPoint();
  let total = 0;
  for (const group of groups) {
    const { low, high } = group.time;
    for (total += group.count; point < total; point = nextPoint()) {
      departures.push({ time: low + (high - low) * random.uniform(), group });
    }
  }
  return departures.sort((a, b) => b.time - a.time);
}

/**
 * Removes given numbers of residents: the negative cells of net migration. A departure belongs to nobody until it is
 * due, so it cannot be a person's alarm.
 */
export class Departures implements Timetable {
  private readonly waiting: Departure[];
  private readonly residents: Residents;
  private readonly random: Sequence;
  private readonly kind: number;
  private readonly missed: Departure[] = [];

  constructor(
    private readonly world: ProcessWorld,
    groups: readonly EntrantGroup[],
    weight: number,
  ) {
    const named = world.space.own.flatMap((_, own) => (groups.some(({ states }) => states[own] >= 0) ? [own] : []));
    this.residents = new Residents(world, named);
    this.waiting = timetable(groups, weight, world.sequence("departure times"), world.community.deal("departures"));
    this.random = world.sequence("who departs");
    this.kind = world.defineEvent("emigration");
    const planned = this.waiting.length;
    world.on.ended.listen(() => this.warnOfMissed(planned, weight));
  }

  get nextTime(): number {
    return this.waiting.length > 0 ? this.waiting[this.waiting.length - 1].time : Infinity;
  }

  happen(): void {
    const { world } = this;
    const departure = this.waiting.pop() as Departure;
    world.now = departure.time;
    const person = this.residents.draw(departure.group, this.random);
    if (person === NOBODY) this.missed.push(departure);
    else {
      world.record(person, this.kind);
      world.remove(person, EMIGRATED);
    }
  }

  private warnOfMissed(planned: number, weight: number): void {
    const { missed, world } = this;
    if (missed.length === 0) return;
    const { time, group } = missed[0];
    const { low, high } = group.age;
    const states = world.space.own.flatMap(({ name, values }, own) =>
      group.states[own] < 0 ? [] : `${name} ${values[group.states[own]]}`,
    );
    const ages = `aged ${brief(low)} ${high === Infinity ? "and over" : `to under ${brief(high)}`}`;
    world.warnings.push(
      `netMigration: ${headcount(missed.length)} of ${headcount(planned)} simulated departures ` +
        `(${headcount(missed.length * weight)} of ${headcount(planned * weight)} people) did not happen, because ` +
        `nobody was there to leave. The first was in ${Math.floor(time)}: ` +
        `${[SEX.values[group.sex], ages, ...states].join(", ")}. ` +
        "Check that the counts are people a year, or simulate more people.",
    );
  }
}
