import { compilable } from "../../../engine/compiler/compilable.js";
import { UNKNOWN } from "../../../engine/conditions.js";
import { NOBODY } from "../../../engine/people.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import type { Attributes } from "../../../processes/attributes/attributes.js";
import type { Founding } from "../../../processes/founding.js";
import type { Kin } from "../../../processes/kin/kin.js";
import type { Plan } from "../../../processes/plan.js";
import type { Origins } from "../../../processes/state-rules/origins.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Inputs } from "../inputs.js";
import { EXPLAINED, obstaclesOf, unexplainedKind } from "./unexplained.js";

/** Sets up a world's processes, and brings newborns and immigrants into it. Both ways of running lives use it. */
export class Arrivals {
  /** By obstacle, the kind of event that counts it. */
  private readonly unexplained: Int32Array;
  private readonly newborn: number;
  private readonly immigration: number;
  private readonly kin: Kin | undefined;
  private readonly origins: Origins | undefined;
  private readonly attributes: Attributes | undefined;

  constructor(
    private readonly world: ProcessWorld,
    plan: Plan<Inputs>,
  ) {
    this.unexplained = Int32Array.from(obstaclesOf(world.space), (obstacle) =>
      world.defineCount(unexplainedKind(obstacle)),
    );
    this.newborn = world.defineCount("newborn");
    this.immigration = plan.inputs.immigrants.length > 0 ? world.defineEvent("immigration") : -1;
    plan.setUp(world);
    this.kin = plan.hasKin ? world.use("kin") : undefined;
    this.origins = plan.inputs.atBirth || plan.inputs.atAge ? world.use("origins") : undefined;
    this.attributes = plan.inputs.attributes && world.use("attributes");
  }

  /** Gives a founder or an immigrant the attributes that they will enter with. */
  giveAttributes(person: number, group: EntrantGroup): void {
    this.attributes?.start(person, this.world.people.entered.get(person), group);
  }

  /** Works the founders' attributes out again, if being put in families may have changed what those rest on. */
  reviseAttributes(founding: Founding): void {
    if (this.attributes?.restsOnFamilies !== true) return;
    for (let founder = 0; founder < founding.count; founder++) this.giveAttributes(founder, founding.groupOf(founder));
  }

  /** Counts someone at the time of their entry, if an obstacle kept their history from being imputed. */
  countUnexplained(person: number, obstacle: number): void {
    if (obstacle === EXPLAINED) return;
    const { world } = this;
    const { now } = world;
    world.now = world.people.entered.get(person);
    world.count(person, this.unexplained[obstacle]);
    world.now = now;
  }

  immigrate(person: number): void {
    this.world.enter(person, false);
    this.world.record(person, this.immigration);
  }

  /** Adds a child who is born now, and returns it. The mother need not be in this world, unless people have kin. */
  deliver(keyHigh: number, keyLow: number, state: number, mother: number, mothersState: number): number {
    const { world, kin } = this;
    const { people } = world;
    const child = people.create(keyHigh, keyLow, world.now, state);
    const father = kin === undefined ? NOBODY : kin.spouse(mother);
    if (kin === undefined) people.mother.set(child, mother);
    else kin.addChild(mother, child);
    if (father !== NOBODY) kin?.addChild(father, child);
    this.origins?.endow(child, mothersState, father === NOBODY ? UNKNOWN : people.state.get(father));
    this.attributes?.endow(child, world.now);
    world.enter(child, false);
    world.count(child, this.newborn);
    return child;
  }
}

compilable({ code: () => [Arrivals], uses: () => [EXPLAINED, NOBODY, UNKNOWN] });
