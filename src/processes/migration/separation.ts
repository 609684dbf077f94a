import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import { NOBODY } from "../../engine/people.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";

/** Keeps the counter `apart`: 1 for someone who has a spouse, and none in their own country. */
export class LivingApart {
  private readonly isApart: IntColumn;

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
  ) {
    this.isApart = world.people.counter("apart");
    // Being late puts this after the founders are paired and placed.
    world.on.founded.listen(bound(this, this.setForFounders), "late");
    world.on.changed.listen(bound(this, this.followCountry));
    world.on.left.listen(bound(this, this.followExit));
    kin.on.united.listen(bound(this, this.updateCouple));
    kin.on.divorced.listen(bound(this, this.updateCouple));
  }

  private apartOf(person: number, leaver: number): number {
    const { people } = this.world;
    let apart = 0;
    for (let spouse = this.kin.spouse(person); spouse !== NOBODY; spouse = this.kin.wifeAfter(spouse)) {
      if (spouse === leaver) continue;
      if (people.country(spouse) === people.country(person)) return 0;
      apart = 1;
    }
    return apart;
  }

  private update(person: number, leaver: number): void {
    const apart = this.apartOf(person, leaver);
    if (apart === this.isApart.get(person)) return;
    this.isApart.set(person, apart);
    this.world.followCounters(person);
  }

  private updateSpouses(person: number, leaver: number): void {
    for (let spouse = this.kin.spouse(person); spouse !== NOBODY; spouse = this.kin.wifeAfter(spouse)) {
      this.update(spouse, leaver);
    }
  }

  private updateCouple(wife: number, husband: number): void {
    this.update(wife, NOBODY);
    this.update(husband, NOBODY);
  }

  private setForFounders(): void {
    const { people } = this.world;
    for (let person = 0; person < people.count; person++) this.isApart.set(person, this.apartOf(person, NOBODY));
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension !== this.world.space.country) return;
    this.update(person, NOBODY);
    this.updateSpouses(person, NOBODY);
  }

  private followExit(person: number): void {
    this.updateSpouses(person, person);
  }
}

/** The counts at which some of the hazards differ from the count before, from the lowest. */
export function stepsIn(counter: string, hazards: readonly Hazard[]): number[] {
  const steps = new Set<number>();
  for (const { covariates, scheduleOfContext } of hazards) {
    const position = covariates.findIndex(({ name }) => name === counter);
    if (position < 0) continue;
    const stride = covariates.slice(0, position).reduce((product, { levels }) => product * levels, 1);
    for (const [context, schedule] of scheduleOfContext.entries()) {
      const level = Math.floor(context / stride) % covariates[position].levels;
      if (level > 0 && schedule !== scheduleOfContext[context - stride]) steps.add(level);
    }
  }
  return [...steps].sort((a, b) => a - b);
}

/** Keeps the counter `yearsAbroad`, the completed years since a move abroad, as far as any rate can tell them apart. */
export class YearsAbroad {
  private readonly years: IntColumn;
  private readonly anniversary: Alarm;
  /** By count. */
  private readonly nextStep: Float64Array;

  /** `steps` are the counts at which some rate changes. No alarm rings at the others. */
  constructor(
    private readonly world: World,
    steps: readonly number[],
  ) {
    this.nextStep = Float64Array.from(
      { length: (steps.at(-1) ?? 0) + 1 },
      (_, years) => steps.find((step) => step > years) ?? Infinity,
    );
    this.years = world.people.counter("yearsAbroad");
    this.anniversary = world.alarm(bound(this, this.takeStep));
    world.on.entered.listen(bound(this, this.startIfAbroad));
    world.on.changed.listen(bound(this, this.followCountry));
  }

  private count(person: number, years: number): void {
    const { people, space } = this.world;
    const next = people.country(person) === ABROAD ? this.nextStep[years] : Infinity;
    this.anniversary.set(person, people.since[space.country].get(person) + next);
    if (years === this.years.get(person)) return;
    this.years.set(person, years);
    this.world.followCounters(person);
  }

  private takeStep(person: number): void {
    this.count(person, this.nextStep[this.years.get(person)] | 0);
  }

  private startIfAbroad(person: number): void {
    if (this.world.people.country(person) === ABROAD) this.count(person, 0);
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension === this.world.space.country) this.count(person, 0);
  }
}

compilable({ code: () => [LivingApart, YearsAbroad], uses: () => [ABROAD, NOBODY] });
