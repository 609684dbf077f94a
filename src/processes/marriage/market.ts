import type { Alarm } from "../../engine/agenda.js";
import type { RateClock } from "../../engine/clock.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import type { Indicator } from "../../engine/indicators.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { FloatColumn, IntColumn } from "../../engine/records.js";
import { Signal } from "../../engine/signal.js";
import type { Stream } from "../../engine/stream.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import { Compatibility } from "./compatibility.js";
import type { Marital } from "./marital.js";
import { Pool } from "./pool.js";
import type { MarriageMarketSettings } from "./settings.js";
import type { Unions } from "./unions.js";

const NO_POOL = -1;
const poolOf = (country: number, sex: number): number => 2 * country + sex;
/** The pool of the other sex in the same country. */
const opposite = (pool: number): number => pool ^ 1;

/**
 * Matches people whose own clocks have drawn a marriage (Zinn 2012; Klabunde, Zinn and Leuchter). A person is outside
 * the market, a seeker in a pool, or engaged, and their one alarm marks the next step of whichever they are.
 */
export class Market {
  static readonly inlined = ["lastChance", "promise"];
  readonly clock: RateClock;
  /** Emitted for each spouse, just before a wedding. `drawn` is the time that their own clock drew. */
  readonly wedded = new Signal<[person: number, spouse: number, drawn: number]>();
  private readonly alarm: Alarm;
  /** By the number that `poolOf` gives. */
  private readonly pools: readonly Pool[];
  private readonly pool: IntColumn;
  private readonly betrothed: IntColumn;
  /** The time that an engaged person's own clock had drawn. */
  private readonly drawn: FloatColumn;
  /** By country. */
  private readonly entries = new Int32Array(2);
  private readonly candidates: number;
  private readonly met = new IntList();
  private readonly random: Stream;
  private readonly compatibility: Compatibility;
  private readonly marriagesDrawn: Indicator;
  private readonly delay: Indicator;

  constructor(
    private readonly world: World,
    private readonly settings: MarriageMarketSettings,
    private readonly kin: Kin,
    private readonly unions: Unions,
    marital: Marital,
    hazard: Hazard,
  ) {
    const { people } = world;
    this.alarm = world.alarm(bound(this, this.step));
    this.clock = world.clock({
      // The stream of the same scenario without a market, so that both draw the same first marriages.
      name: "state marital",
      hazard,
      origin: people.since[marital.dimension],
      lead: settings.window,
      onPlanned: bound(this, this.followClock),
    });
    const position = people.int();
    this.pools = Array.from({ length: 4 }, () => new Pool(this.clock.due, position));
    this.pool = people.int(NO_POOL);
    this.betrothed = people.int(NOBODY);
    this.drawn = people.float();
    this.candidates = settings.candidates === "all" ? Infinity : settings.candidates;
    this.random = world.stream("candidates");
    this.compatibility = new Compatibility(settings, people, marital);
    this.marriagesDrawn = world.indicator("marriagesDrawn", { as: "total", of: "flow", bySex: true, couples: true });
    this.delay = world.indicator("marriageDelay", { as: "mean", of: "flow", bySex: true });

    world.lookAhead.follow(this.betrothed, people);
    world.on.changed.listen(bound(this, this.followCountry));
    world.on.left.listen(bound(this, this.forget));
    world.on.ended.listen(bound(this, this.countAllOverdue));
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension !== this.world.space.country) return;
    this.withdraw(person);
    this.followClock(person);
  }

  private forget(person: number): void {
    this.countIfOverdue(person);
    this.withdraw(person);
  }

  /** Sets the next step from the due time. An engagement stands, whatever the clock says. */
  private followClock(person: number): void {
    if (this.betrothed.get(person) !== NOBODY) return;
    const { now } = this.world;
    const due = this.clock.due.get(person);
    const entry = due - this.settings.window;
    if (this.isSeeking(person)) this.pools[this.pool.get(person)].reorder(person);
    if (entry > now) this.leavePool(person);
    this.alarm.set(person, Math.max(now, this.isSeeking(person) ? due : entry));
  }

  private step(person: number): void {
    if (this.betrothed.get(person) !== NOBODY) this.holdWedding(person);
    else if (!this.isSeeking(person)) this.enter(person);
    else if (this.world.now < this.lastChance(person)) this.fallDue(person);
    else this.giveUp(person);
  }

  private enter(person: number): void {
    const { people } = this.world;
    const country = people.country(person);
    const pool = poolOf(country, people.sex(person));
    this.pool.set(person, pool);
    this.pools[pool].add(person);
    this.followClock(person);
    if (this.settings.trigger !== "every-second-entry" || ++this.entries[country] % 2 !== 0) return;
    const own = this.pools[pool];
    const other = this.pools[opposite(pool)];
    if (other.size === 0) return;
    this.match(this.clock.due.get(own.at(0)) < this.clock.due.get(other.at(0)) ? own.at(0) : other.at(0));
  }

  private fallDue(person: number): void {
    this.alarm.set(person, this.lastChance(person));
    this.match(person);
  }

  private giveUp(person: number): void {
    // With no patience, falling due is the last chance.
    if (this.settings.patience === 0) this.match(person);
    if (!this.isSeeking(person)) return;
    this.countDrawn(person, this.clock.due.get(person));
    this.leavePool(person);
    this.clock.renew(person);
  }

  /** Lets the seeker whose turn it is choose, unless the other sex is so scarce that they would have no choice. */
  private match(inTurn: number): void {
    const own = this.pools[this.pool.get(inTurn)];
    const other = this.pools[opposite(this.pool.get(inTurn))];
    if (other.size === 0) return;
    const yields = this.settings.scarceSexChooses && other.size < this.candidates && other.size < own.size;
    const chooser = yields ? other.at(0) : inTurn;
    const partner = this.choose(chooser, yields ? own : other);
    if (partner !== NOBODY) this.engage(chooser, partner);
  }

  /** The most compatible of those whom the chooser meets, leaving out close kin. */
  private choose(chooser: number, pool: Pool): number {
    const met = this.meet(chooser, pool);
    this.world.people.state.fetch(met);
    for (;;) {
      const place = this.placeOfBest(chooser, met);
      if (place < 0) return NOBODY;
      if (!this.kin.areClose(chooser, met.items[place])) return met.items[place];
      met.remove(place);
    }
  }

  private placeOfBest(chooser: number, { items, length }: IntList): number {
    const isWoman = this.world.people.sex(chooser) === FEMALE;
    let best = -1;
    let bestScore = -Infinity;
    for (let index = 0; index < length; index++) {
      const score = this.compatibility.score(isWoman ? chooser : items[index], isWoman ? items[index] : chooser);
      if (score <= bestScore) continue;
      best = index;
      bestScore = score;
    }
    return best;
  }

  private meet(chooser: number, pool: Pool): IntList {
    const met = this.met.clear();
    if (pool.size <= this.candidates) {
      for (let place = 0; place < pool.size; place++) met.push(pool.at(place));
    }
    while (met.length < Math.min(pool.size, this.candidates)) {
      const candidate = pool.at(this.random.below(chooser, pool.size));
      if (!met.includes(candidate)) met.push(candidate);
    }
    return met;
  }

  /** Marrying at the match would make everyone marry early, so the wedding is midway between the drawn times. */
  private engage(one: number, other: number): void {
    const wedding = Math.max(this.world.now, (this.clock.due.get(one) + this.clock.due.get(other)) / 2);
    this.promise(one, other, wedding);
    this.promise(other, one, wedding);
  }

  private promise(person: number, partner: number, wedding: number): void {
    this.leavePool(person);
    this.betrothed.set(person, partner);
    this.drawn.set(person, this.clock.due.get(person));
    this.alarm.set(person, wedding);
  }

  private holdWedding(one: number): void {
    const other = this.betrothed.get(one);
    this.endSearch(one);
    this.endSearch(other);
    if (this.world.people.sex(one) === FEMALE) this.unions.wed(one, other);
    else this.unions.wed(other, one);
    this.clock.renew(one);
    this.clock.renew(other);
  }

  private endSearch(person: number): void {
    this.countDrawn(person, this.drawn.get(person));
    this.delay.add(this.world.people.sex(person), this.world.now - this.drawn.get(person));
    this.wedded.emit(person, this.betrothed.get(person), this.drawn.get(person));
    this.betrothed.set(person, NOBODY);
    this.clock.stop(person);
  }

  /** Takes a person out of the market. Whoever was engaged to them returns to it. */
  private withdraw(person: number): void {
    this.leavePool(person);
    const partner = this.betrothed.get(person);
    if (partner === NOBODY) return;
    this.betrothed.set(person, NOBODY);
    this.betrothed.set(partner, NOBODY);
    this.followClock(partner);
  }

  private leavePool(person: number): void {
    if (this.isSeeking(person)) this.pools[this.pool.get(person)].remove(person);
    this.pool.set(person, NO_POOL);
  }

  private isSeeking(person: number): boolean {
    return this.pool.get(person) !== NO_POOL;
  }

  private lastChance(person: number): number {
    return this.clock.due.get(person) + this.settings.patience;
  }

  private countAllOverdue(): void {
    const { people } = this.world;
    for (let person = 0; person < people.count; person++) if (people.isPresent(person)) this.countIfOverdue(person);
  }

  private countIfOverdue(person: number): void {
    const drawn = (this.betrothed.get(person) === NOBODY ? this.clock.due : this.drawn).get(person);
    if (drawn < this.world.now) this.countDrawn(person, drawn);
  }

  private countDrawn(person: number, time: number): void {
    this.marriagesDrawn.addAt(time, this.world.people.sex(person), 1, 1);
  }
}

compilable({ code: () => [Market, poolOf, opposite], uses: () => [FEMALE, NOBODY, NO_POOL] });
