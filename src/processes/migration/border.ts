import { compilable } from "../../engine/compiler/compilable.js";
import { ABROAD, COUNTRY, HOME } from "../../engine/dimensions.js";
import { IntList } from "../../engine/lists.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { Stream } from "../../engine/stream.js";
import type { World } from "../../engine/world.js";
import { Employment } from "../employment.js";
import type { Kin } from "../kin/kin.js";
import { couplesTogether } from "./couples.js";
import { trueChanceToCross } from "./equations.js";
import type { Knowledge, Neighbourhood } from "./knowledge.js";
import type { MigrationSettings } from "./settings.js";

/** Attempts to migrate, and what follows from them. */
export class Border {
  private readonly chance: (time: number) => number;
  private readonly random: Stream;
  private readonly endJob: (person: number) => void;
  private readonly crossing: number;
  private readonly following: number;
  private readonly failure: number;
  private readonly dependants = new IntList();

  constructor(
    private readonly world: World,
    settings: MigrationSettings,
    private readonly neighbourhood: Neighbourhood,
    private readonly kin: Kin,
    private readonly knowledge: Knowledge,
  ) {
    const [home, abroad] = [COUNTRY.values[HOME], COUNTRY.values[ABROAD]];
    this.chance = trueChanceToCross(settings);
    this.random = world.stream("border", SELDOM);
    this.endJob = new Employment(world).ending("migration");
    this.crossing = world.defineEvent("migration", home, abroad);
    this.following = world.defineEvent("migration", home, abroad, "with parents");
    this.failure = world.defineEvent("migration-failed", home, abroad);
  }

  attempt(person: number): void {
    const { world } = this;
    const { accounts, households } = this.neighbourhood;
    const hasFailed = this.random.uniform(person) >= this.chance(world.now);
    accounts.payToMigrate(households.of.get(person));
    this.knowledge.spreadAttempt(person, hasFailed);
    if (hasFailed) world.record(person, this.failure);
    else this.cross(person);
  }

  /** Moves someone abroad, where they join any spouse. */
  cross(person: number): void {
    const { world, kin } = this;
    this.moveAbroad(person, this.crossing);
    for (const { wife, husband } of couplesTogether(world.people, kin, person)) this.reunite(wife, husband);
  }

  /** The couple forms a household abroad, and their dependent children follow, at no cost and no risk. */
  private reunite(wife: number, husband: number): void {
    const { households } = this.neighbourhood;
    const { items, length } = households.addDependants(
      husband,
      households.addDependants(wife, this.dependants.clear()),
    );
    for (let index = 0; index < length; index++) {
      if (this.world.people.country(items[index]) === HOME) this.moveAbroad(items[index], this.following);
    }
    this.kin.on.united.emit(wife, husband);
  }

  private moveAbroad(person: number, kind: number): void {
    this.endJob(person);
    this.world.change(person, this.world.space.country, ABROAD, kind);
    this.knowledge.spreadMigration(person);
  }
}

compilable({ code: () => [Border], uses: () => [ABROAD, HOME, couplesTogether] });
