import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { FEMALE } from "../../../engine/dimensions.js";
import { type Read, readsOf } from "../../../engine/formulas/formula.js";
import type { Hazard } from "../../../engine/hazard.js";
import { FloatList } from "../../../engine/lists.js";
import { NOBODY, type People } from "../../../engine/people.js";
import { derivedHigh, derivedLow, type Key, streamOf } from "../../../engine/random.js";
import type { IntColumn } from "../../../engine/records.js";
import { SELF } from "../../../formulas/names.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import type { Attributes } from "../../../processes/attributes/attributes.js";
import { births } from "../../../processes/births/index.js";
import { exitAtRate } from "../../../processes/exits/index.js";
import type { Hazards } from "../../../processes/hazards.js";
import { scenarioNeedsKin } from "../../../processes/kin/index.js";
import { maritalHistoryRates } from "../../../processes/marriage/rates.js";
import type { Plan } from "../../../processes/plan.js";
import type { Origins } from "../../../processes/state-rules/origins.js";
import { moveAtRates } from "../../../processes/transitions/index.js";
import { ProcessWorld } from "../../../processes/world.js";
import { formulasOf } from "../../../rates/formula-cells.js";
import type { Inputs } from "../inputs.js";
import { reachableValues } from "./reachable.js";
import { BY_DEATH, BY_PARITY, EXPLAINED, FIRST_DIMENSION } from "./unexplained.js";

const PAST = streamOf("past");
/** Past lives tried for one person, until one survives and ends in the states that the input gives. */
const MAX_TRIES = 300;

/** The clocks that move each dimension before a person is observed, when nobody else's life can. */
export function pastMoves(inputs: Inputs, hazards: Hazards): { dimension: string; hazard: Hazard }[] {
  const market = inputs.marriageMarket;
  return inputs.dimensions.flatMap(({ name }) => {
    const all =
      market && name === "marital"
        ? maritalHistoryRates(hazards, market.usualAgeGap)
        : hazards.has(name)
          ? [hazards.of(name)]
          : [];
    return all.map((hazard) => ({ dimension: name, hazard }));
  });
}

/**
 * The deaths that select who is alive in which state. A table of excess mortality serves, unless the rate reads
 * something that changes in a life and that no table holds: then the past has the whole rate, with its formulas.
 */
function pastMortality({ hazards, readers }: ProcessWorld): Hazard | undefined {
  const table = hazards.table("death");
  const isUntabled = (read: Read): boolean =>
    read.who === SELF &&
    (read.what === "attribute"
      ? !readers.isFixedForLife(read)
      : read.what === "since" && read.name !== table.durationIn);
  const needsFormulas = formulasOf(table).some(({ formula }) => readsOf(formula).some(isUntabled));
  return needsFormulas ? hazards.of("death") : hazards.excessMortality();
}

/**
 * Gives founders and immigrants what the rates imply for their age: states, time in them, and parity. It lives each
 * one's life from birth to entry, under the rates of those years and with the ordinary rules, unobserved.
 */
export class ImputedHistory {
  static readonly varying = ["earlierMarital", "unexplainedBy", "knowsParity"];
  /** Of the person last dealt with. */
  readonly birthTimes = new FloatList();
  earlierMarital = 0;
  /** Whether the input gives their parity, or their births were imputed up to their entry. */
  knowsParity = false;
  /**
   * EXPLAINED, unless no life that was tried fitted what the input gives, and the input does not say what such a life
   * would have. It is then the obstacle that most of those lives met, as a position in `obstaclesOf`.
   */
  unexplainedBy = EXPLAINED;
  /** By obstacle, how many of the person's lives have met it. */
  private readonly misses: Int32Array;
  private readonly world: ProcessWorld;
  private readonly marital: number;
  private readonly earlier: IntColumn;
  /** For each of the user's dimensions, the values that a life can have. */
  private readonly reachable: (Set<number> | undefined)[];
  private readonly origins: Origins | undefined;
  private readonly attributes: Attributes | undefined;
  /** The dimensions that nothing moves. A state given in one of them has held since birth. */
  private readonly fixed: number[];
  private readonly countsBirths: boolean;
  /** Whether more than a table reads past births. A table must not change which life is chosen, or what is written. */
  private readonly needsBirths: boolean;
  /** Whether a life has anything to add to states that are all given. */
  private readonly addsDetail: boolean;
  /** Whether time in a state is all that it has to add. */
  private readonly addsOnlyDuration: boolean;

  constructor(plan: Plan<Inputs>, key: Key) {
    const { inputs, hazards, hasKin } = plan;
    const { space } = hazards;
    const world = new ProcessWorld({
      scenario: plan,
      hazards,
      key,
      keeps: "nothing",
      nursery: bound(this, this.noteBirth),
    });
    const moves = pastMoves(inputs, hazards);
    for (const [index, { dimension, hazard }] of moves.entries()) {
      const earlier = moves.slice(0, index).filter((other) => other.dimension === dimension).length;
      moveAtRates(world, dimension, hazard, `${dimension} ${earlier}`);
    }
    const usesCounters = hazards.usesCovariate("parity") || hazards.usesCovariate("children");
    const isWatched = inputs.formulaReads?.watching.some((name) => name === "parity" || name === "since") ?? false;
    const followsBirths = (inputs.attributes ?? []).some(
      ({ movesRates, on }) => movesRates && on.some(({ events }) => events.name === "birth"),
    );
    this.addsDetail = hasKin || usesCounters || followsBirths || isWatched || hazards.usesDuration();
    this.countsBirths = hazards.has("birth") && this.addsDetail;
    const usesKin = scenarioNeedsKin(plan) || (hasKin && plan.userProcesses.length > 0);
    this.needsBirths = this.countsBirths && (usesKin || usesCounters || followsBirths || hazards.usesDuration());
    this.addsOnlyDuration = !hasKin && !this.countsBirths;
    if (this.countsBirths) plan.setUp(world, [births]);
    const deaths = pastMortality(world);
    if (deaths) exitAtRate(world, "death", deaths);
    plan.setUp(
      world,
      plan.processes.filter(({ actsInHistory }) => actsInHistory),
    );
    this.origins = world.find("origins");
    this.attributes = inputs.attributes && world.use("attributes");

    this.misses = new Int32Array(FIRST_DIMENSION + space.own.length);
    this.marital = space.indexOf("marital");
    this.earlier = world.people.int();
    world.on.changed.listen(bound(this, this.noteChange));
    world.open();
    world.people.reserveOne();
    this.world = world;
    this.reachable = reachableValues(inputs, space, moves);
    this.fixed = this.reachable.flatMap((values, own) => (values ? [] : [own + 1]));
  }

  /** Completes a person of `group` who is about to enter at `time`. */
  impute(people: People, person: number, group: EntrantGroup, time: number): void {
    const born = people.born.get(person);
    this.birthTimes.clear();
    this.earlierMarital = 0;
    this.unexplainedBy = EXPLAINED;
    this.knowsParity = group.parity !== undefined;
    const lacksDetail = this.addsDetail && !(this.addsOnlyDuration && group.duration !== undefined);
    if (born < time && (lacksDetail || group.states.includes(-1))) this.copyLife(people, person, group, time);
    else if (this.origins !== undefined && group.states.includes(-1)) this.origins.drawStates(people, person);
    for (let own = 0; own < group.states.length; own++) {
      const value = group.states[own];
      if (value < 0) continue;
      // A state that no life led to counts as just entered, unless it is the one at birth.
      if (people.value(person, own + 1) !== value) people.preset(person, own + 1, value, value === 0 ? born : time);
      if (group.duration !== undefined) people.since[own + 1].set(person, Math.max(born, time - group.duration));
    }
    if (group.parity !== undefined) people.parity.set(person, group.parity);
  }

  private noteBirth(): number {
    this.birthTimes.push(this.world.now);
    return NOBODY;
  }

  private noteChange(person: number, dimension: number, from: number): void {
    if (dimension === this.marital) this.earlier.set(person, from);
  }

  private copyLife(people: People, person: number, group: EntrantGroup, time: number): void {
    const past = this.world.people;
    let longest = 0;
    let latest = -Infinity;
    let tries = 0;
    for (; tries < MAX_TRIES; tries++) {
      this.live(people, person, group, time, tries);
      if (past.isPresent(0) && this.agreesWith(group)) break;
      this.countMisses(group, tries === 0);
      const until = past.isPresent(0) ? time : past.left.get(0);
      if (until > latest) {
        latest = until;
        longest = tries;
      }
    }
    // A life cut short would give an old person the states of a young one.
    if (tries === MAX_TRIES) this.live(people, person, group, time, longest);
    if (tries === MAX_TRIES) this.unexplainedBy = this.mainObstacle(group);
    for (let own = 1; own <= group.states.length; own++) {
      people.preset(person, own, past.value(0, own), past.since[own].get(0));
    }
    people.parity.set(person, past.parity.get(0));
    if (this.needsBirths && group.sex === FEMALE && past.isPresent(0)) this.knowsParity = true;
    this.earlierMarital = this.earlier.get(0);
    const { birthTimes } = this;
    if (group.parity !== undefined) birthTimes.length = Math.min(birthTimes.length, group.parity);
    if (birthTimes.length > 0) people.lastBirth.set(person, birthTimes.items[birthTimes.length - 1]);
  }

  private live(people: People, person: number, group: EntrantGroup, until: number, attempt: number): void {
    const { world } = this;
    const high = people.keyHigh.get(person);
    const low = people.keyLow.get(person);
    this.birthTimes.clear();
    world.now = people.born.get(person);
    world.end = until;
    world.people.clear();
    const sex = people.sex(person);
    world.people.create(derivedHigh(high, low, PAST, attempt), derivedLow(high, low, PAST, attempt), world.now, sex);
    this.origins?.drawStates(world.people, 0);
    for (const dimension of this.fixed) {
      const given = group.states[dimension - 1];
      if (given >= 0) world.people.preset(0, dimension, given, world.now);
    }
    this.attributes?.startWithKey(0, world.now, group, high, low);
    world.enter(0, true);
    world.live(0);
  }

  private agreesInParity({ parity, sex }: EntrantGroup): boolean {
    return parity === undefined || !this.needsBirths || sex !== FEMALE || this.world.people.parity.get(0) === parity;
  }

  private agreesWith(group: EntrantGroup): boolean {
    if (!this.agreesInParity(group)) return false;
    for (let own = 0; own < group.states.length; own++) if (this.differsIn(group, own)) return false;
    return true;
  }

  /** Whether the last life tried missed a given state that a life can have. `own` counts the user's dimensions. */
  private differsIn(group: EntrantGroup, own: number): boolean {
    const value = group.states[own];
    return value >= 0 && this.world.people.value(0, own + 1) !== value && this.reachable[own]?.has(value) === true;
  }

  /** Notes why the last life tried did not fit. */
  private countMisses(group: EntrantGroup, isFirst: boolean): void {
    const { misses } = this;
    if (isFirst) misses.fill(0);
    if (!this.world.people.isPresent(0)) misses[BY_DEATH]++;
    if (!this.agreesInParity(group)) misses[BY_PARITY]++;
    for (let own = 0; own < group.states.length; own++) if (this.differsIn(group, own)) misses[FIRST_DIMENSION + own]++;
  }

  private mainObstacle(group: EntrantGroup): number {
    const { misses } = this;
    // A given duration dates the given states, so then only a parity can be left unexplained.
    if (group.duration !== undefined) return misses[BY_PARITY] === MAX_TRIES ? BY_PARITY : EXPLAINED;
    let main = 0;
    for (let obstacle = 1; obstacle < misses.length; obstacle++) if (misses[obstacle] > misses[main]) main = obstacle;
    return main;
  }
}

compilable({
  code: () => [ImputedHistory],
  uses: () => [
    BY_DEATH,
    BY_PARITY,
    EXPLAINED,
    FEMALE,
    FIRST_DIMENSION,
    MAX_TRIES,
    NOBODY,
    PAST,
    derivedHigh,
    derivedLow,
  ],
});
