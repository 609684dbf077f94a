import { sumOf } from "../../../engine/collections.js";
import { FEMALE, MALE, sexOf } from "../../../engine/dimensions.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import { type Chain, INSTANT } from "./chain.js";
import type { Newborns } from "./newborns.js";
import type { LifeRules } from "./rules.js";
import { SINCE_BIRTH, type Status, type Statuses } from "./statuses.js";

/** The statuses that the rates imply for entrants: those of unobserved lives that survive and fit what is given. */
export class ImpliedStatuses {
  private born = Number.NaN;
  /** The cohort in hand, by the states that are given for life. Each has one girl and one boy at birth. */
  private readonly lives = new Map<string, { people: Float64Array; time: number }>();

  constructor(
    private readonly statuses: Statuses,
    private readonly chain: Chain,
    private readonly reachable: LifeRules["reachable"],
    private readonly newborns: Newborns,
  ) {}

  /** Adds `count` people of a group to `entrants`. Calls for one cohort must come in order of time. */
  add(entrants: Float64Array, group: EntrantGroup, count: number, born: number, time: number): void {
    const { all } = this.statuses;
    const lifelong = group.states.map((value, own) => (this.reachable[own] ? -1 : value));
    const people = this.livedUntil(lifelong, born, time);
    const survivors: number[] = [];
    for (let at = 0; at < people.length; at++)
      if (people[at] > 0 && sexOf(all[at].state) === group.sex) survivors.push(at);
    const fitting = survivors.filter((at) => this.fits(all[at], group));
    const chosen = fitting.length > 0 ? fitting : survivors;
    const total = sumOf(chosen, (at) => people[at]);
    const isPlain = group.parity === undefined && group.states.every((value) => value < 0);
    for (const at of chosen) {
      if (isPlain) entrants[at] += count * (people[at] / total);
      else this.impose(entrants, all[at], group, count * (people[at] / total), born, time);
    }
    if (chosen.length > 0) return;
    for (const [state, share] of this.newborns.ofEntrant(group.sex, born, lifelong)) {
      this.impose(entrants, all[this.statuses.atBirth(state)], group, count * share, born, time);
    }
  }

  private livedUntil(lifelong: readonly number[], born: number, time: number): Float64Array {
    const { chain, statuses, lives } = this;
    if (born !== this.born) lives.clear();
    this.born = born;
    let life = lives.get(lifelong.join());
    if (!life) {
      life = { people: new Float64Array(statuses.size), time: born };
      for (const sex of [FEMALE, MALE]) {
        for (const [state, share] of this.newborns.ofEntrant(sex, born, lifelong))
          life.people[statuses.atBirth(state)] += share;
      }
      lives.set(lifelong.join(), life);
    }
    // Where sex is the only status, a past has nothing to tell.
    while (statuses.size > 2 && life.time < time - INSTANT) {
      const until = Math.min(time, chain.nextChange(born, life.time));
      chain.reachAge(life.people, born, life.time);
      chain.advance(life.people, born, life.time, until);
      life.time = until;
    }
    return life.people;
  }

  private fits({ state, parity }: Status, group: EntrantGroup): boolean {
    const { space, countsBirths } = this.statuses;
    if (countsBirths && group.sex === FEMALE && (group.parity ?? parity) !== parity) return false;
    return group.states.every(
      (value, own) => !this.reachable[own]?.has(value) || space.value(state, own + 1) === value,
    );
  }

  /** Puts what is given in place of what is implied. A state that no life led to counts as just entered. */
  private impose(
    entrants: Float64Array,
    implied: Status,
    group: EntrantGroup,
    count: number,
    born: number,
    time: number,
  ): void {
    const { statuses } = this;
    let parts: [Status, number][] = [[{ ...implied, parity: group.parity ?? implied.parity }, count]];
    for (const [own, value] of group.states.entries()) {
      const isImplied = statuses.space.value(implied.state, own + 1) === value;
      if (value < 0 || (isImplied && group.duration === undefined)) continue;
      const duration = group.duration ?? (value === 0 ? Infinity : 0);
      const isLifelong = !statuses.hasDurations || duration >= time - born - INSTANT;
      const bins = isLifelong ? [[SINCE_BIRTH, 1]] : statuses.binsFor(duration, time);
      parts = parts.flatMap(([status, amount]) =>
        bins.map(([bin, share]): [Status, number] => [statuses.moved(status, own + 1, value, bin), amount * share]),
      );
    }
    for (const [status, amount] of parts) entrants[statuses.indexOf(status)] += amount;
  }
}
