import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { HOME } from "../../engine/dimensions.js";
import { ALARMS } from "../../engine/people.js";
import type { FloatColumn, IntColumn } from "../../engine/records.js";
import { Signal } from "../../engine/signal.js";
import type { Stream } from "../../engine/stream.js";
import type { World } from "../../engine/world.js";
import { NEWS } from "../network/network.js";
import type { Border } from "./border.js";
import { chanceToAdvance, intention, stageRate } from "./equations.js";
import type { Knowledge } from "./knowledge.js";
import type { MigrationSettings } from "./settings.js";

export const STAGES = ["none", "intention", "planning", "preparation"] as const;
const NONE = 0;
const LAST = STAGES.length - 1;
/** The stage of someone who is too young, too old or abroad. */
const NOT_DECIDING = -1;

/** Takes people at home through the stages of deciding to migrate. */
export class Stages {
  static readonly inlined = ["startWait", "intentionOf"];
  readonly stage: IntColumn;
  /** A decision has been made, and nothing has followed from it yet. `advances` is 1 or 0. */
  readonly decided = new Signal<[person: number, intent: number, advances: number]>();
  /** By stage from NOT_DECIDING on, then sex. */
  private readonly heads = new Int32Array(2 * (STAGES.length + 1));
  /** The rate that the present wait rests on. */
  private readonly rate: FloatColumn;
  private readonly wait: Alarm;
  private readonly ageLimit: Alarm;
  private readonly waitRandom: Stream;
  private readonly choiceRandom: Stream;
  /** Rows for leaving each stage. */
  private readonly advancing: number[];
  private readonly droppingOut: number[];
  private readonly ceasing: number[];

  constructor(
    private readonly world: World,
    private readonly settings: MigrationSettings,
    private readonly knowledge: Knowledge,
    private readonly border: Border,
  ) {
    this.stage = world.people.int(NOT_DECIDING, NEWS);
    this.rate = world.people.float(0, ALARMS);
    this.ageLimit = world.alarm(bound(this, this.reviewEligibility));
    this.wait = world.alarm(bound(this, this.decide));
    this.waitRandom = world.stream("stage wait", NEWS);
    this.choiceRandom = world.stream("stage choice", NEWS);
    const backToNone = (detail: string): number[] =>
      STAGES.map((from, stage) => (stage === NONE ? -1 : world.defineEvent("stage", from, STAGES[NONE], detail)));
    this.advancing = STAGES.map((from, stage) =>
      world.defineEvent("stage", from, STAGES[(stage + 1) % STAGES.length], stage === LAST ? "attempt" : ""),
    );
    this.droppingOut = backToNone("dropped out");
    this.ceasing = backToNone("no longer eligible");

    world.on.entered.listen(bound(this, this.awaitEligibility));
    world.on.changed.listen(bound(this, this.followCountry));
    world.on.left.listen(bound(this, this.stopDeciding));
    world.on.settled.listen(bound(this, this.reconsider));
  }

  isEligible(person: number): boolean {
    const age = this.world.age(person);
    return age >= this.settings.minAge && age < this.settings.maxAge && this.world.people.country(person) === HOME;
  }

  headcount(stage: number, sex: number): number {
    return this.heads[2 * (stage + 1) + sex];
  }

  private setStage(person: number, stage: number): void {
    const sex = this.world.people.sex(person);
    this.heads[2 * (this.stage.get(person) + 1) + sex]--;
    this.heads[2 * (stage + 1) + sex]++;
    this.stage.set(person, stage);
  }

  /** Beliefs need a household and links, so the first look waits for its own turn in the queue. */
  private awaitEligibility(person: number): void {
    this.ageLimit.set(person, Math.max(this.world.now, this.world.people.timeAtAge(person, this.settings.minAge)));
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension === this.world.space.country) this.reviewEligibility(person);
  }

  private stopDeciding(person: number): void {
    this.setStage(person, NOT_DECIDING);
  }

  private reconsider(person: number): void {
    if (this.stage.get(person) !== NOT_DECIDING) this.rescaleWait(person);
  }

  private reviewEligibility(person: number): void {
    const { world } = this;
    const stage = this.stage.get(person);
    if (!this.isEligible(person)) {
      if (stage > NONE) world.record(person, this.ceasing[stage]);
      this.setStage(person, NOT_DECIDING);
      this.wait.set(person, Infinity);
    } else if (stage === NOT_DECIDING) {
      this.setStage(person, NONE);
      this.ageLimit.set(person, world.people.timeAtAge(person, this.settings.maxAge));
      this.startWait(person, this.intentionOf(person));
    }
  }

  private decide(person: number): void {
    const stage = this.stage.get(person);
    const intent = this.intentionOf(person);
    const advances = this.choiceRandom.uniform(person) < chanceToAdvance(intent);
    if (this.decided.hasListeners) this.decided.emit(person, intent, advances ? 1 : 0);
    if (advances) this.world.record(person, this.advancing[stage]);
    else if (stage !== NONE) this.world.record(person, this.droppingOut[stage]);
    this.setStage(person, advances && stage < LAST ? stage + 1 : NONE);
    this.startWait(person, intent);
    if (!advances || stage < LAST) return;
    this.border.attempt(person);
    this.reconsider(person);
  }

  private startWait(person: number, intent: number): void {
    this.rate.set(person, stageRate(this.settings, intent));
    this.wait.set(person, this.world.now + this.waitRandom.exponential(person) / this.rate.get(person));
  }

  /** Recomputes intention. Like any clock, the wait keeps its unspent hazard. */
  private rescaleWait(person: number): void {
    const { now } = this.world;
    const unspent = (this.wait.due.get(person) - now) * this.rate.get(person);
    this.rate.set(person, stageRate(this.settings, this.intentionOf(person)));
    this.wait.set(person, now + unspent / this.rate.get(person));
  }

  private intentionOf(person: number): number {
    return intention(this.settings, this.knowledge.beliefsOf(person));
  }
}

compilable({
  code: () => [Stages],
  uses: () => [HOME, LAST, NONE, NOT_DECIDING, chanceToAdvance, intention, stageRate],
});
