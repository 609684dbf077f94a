import { bound } from "../../engine/compiler/compilable.js";
import { ABROAD } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import { numbersBelow } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import { Employment } from "../employment.js";
import type { Founding } from "../founding.js";
import type { Kin } from "../kin/kin.js";
import type { ProcessWorld } from "../world.js";
import { Border } from "./border.js";
import { ChildCare } from "./care.js";
import { DecisionStocks } from "./decision-stocks.js";
import { attitude, type Beliefs, chanceToAdvance, control } from "./equations.js";
import { Knowledge, type Neighbourhood } from "./knowledge.js";
import { ageOfOwnMoves, Return } from "./return.js";
import type { MigrationSettings } from "./settings.js";
import { Stages } from "./stages.js";

interface Needs extends Neighbourhood {
  readonly kin: Kin;
  readonly founding: Founding;
  readonly returnRates: Hazard | undefined;
  /** A household that can take a child in, or NOBODY. */
  readonly findHost: (child: number) => number;
}

/** One weighing of whether to go on towards migrating, with all that it rested on. */
export interface Decision {
  readonly time: number;
  /** The position in STAGES before it. */
  readonly stage: number;
  readonly advances: boolean;
  readonly attitude: number;
  readonly norm: number;
  readonly control: number;
  readonly intention: number;
  /** Of advancing. */
  readonly chance: number;
  readonly baseline: number;
  readonly weights: MigrationSettings["intention"];
  readonly beliefs: Readonly<Beliefs>;
  readonly links: number;
  /** Whether `beliefs.borderRisk` is the true chance of failing. */
  readonly knowsBorder?: boolean;
}

export interface Follower {
  /** Numbered from 0. */
  readonly person: number;
  onDecision(decision: Decision): void;
}

/** The staged decision to migrate, the border, and the way back. */
export class Migration {
  readonly knowledge: Knowledge;
  readonly stages: Stages;
  readonly border: Border;
  readonly wayBack: Return;

  constructor(
    world: ProcessWorld,
    readonly settings: MigrationSettings,
    readonly needs: Needs,
  ) {
    const knowledge = new Knowledge(world, needs, settings);
    this.border = new Border(world, settings, needs, needs.kin, knowledge);
    const stages = new Stages(world, settings, knowledge, this.border);
    this.knowledge = knowledge;
    this.stages = stages;
    const { households, kin, findHost } = needs;
    const wayBack = new Return(world, households, kin, needs.returnRates);
    this.wayBack = wayBack;
    const ownAge = ageOfOwnMoves(settings.minAge, households.adultAge);
    new ChildCare(world, { households, findHost, ownAge, sendHome: bound(wayBack, wayBack.sendHome) });
    world.on.founded.listen(() => this.placeFoundersAbroad(world, stages));
    world.on.started.listen(() => {
      for (let founder = 0; founder < needs.founding.count; founder++) {
        if (world.people.country(founder) === ABROAD) knowledge.spreadMigration(founder);
      }
    });
    new DecisionStocks(world, settings, stages, knowledge);
  }

  /** After set-up: reports each of one person's decisions. */
  follow(world: World, follower: Follower): void {
    const { settings, stages } = this;
    stages.decided.listen((person, intent, advances) => {
      if (person !== follower.person) return;
      const beliefs = { ...this.knowledge.beliefsOf(person) };
      follower.onDecision({
        time: world.now,
        stage: stages.stage.get(person),
        advances: advances === 1,
        attitude: attitude(settings, beliefs),
        norm: beliefs.norm,
        control: control(settings, beliefs),
        intention: intent,
        chance: chanceToAdvance(intent),
        baseline: settings.baseline,
        weights: settings.intention,
        beliefs,
        links: this.needs.network.degree(person),
        knowsBorder: settings.beliefs !== "learned",
      });
    });
  }

  /** They are of migrating age, have jobs, and leave any spouse at home. */
  private placeFoundersAbroad(world: ProcessWorld, stages: Stages): void {
    const { people, start } = world;
    const { founding, kin } = this.needs;
    const employment = new Employment(world);
    const founders = numbersBelow(founding.count);
    const wanted = world.community.deal("abroad").shareOf(Math.round(this.settings.abroad * world.inputs.size));
    function hasSpouseAbroad(founder: number): boolean {
      for (let spouse = kin.spouse(founder); spouse !== NOBODY; spouse = kin.wifeAfter(spouse)) {
        if (people.country(spouse) === ABROAD) return true;
      }
      return false;
    }
    let placed = 0;
    for (const founder of world.sequence("founders abroad").shuffle(founders)) {
      if (placed === wanted) return;
      if (!stages.isEligible(founder) || hasSpouseAbroad(founder)) continue;
      if (!employment.hasJob(founder)) {
        if (founding.isGiven(founder, employment.dimension)) continue;
        people.preset(founder, employment.dimension, employment.employed, start);
      }
      people.preset(founder, world.space.country, ABROAD, start);
      placed++;
    }
    if (placed < wanted) {
      world.warnings.push(
        `migration.abroad asks for ${wanted} founders abroad, but only ${placed} are of migrating age and free to go.`,
      );
    }
  }
}
