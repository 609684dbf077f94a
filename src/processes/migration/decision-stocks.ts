import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE, MALE } from "../../engine/dimensions.js";
import type { Indicator } from "../../engine/indicators.js";
import type { World } from "../../engine/world.js";
import { attitude, control, intention } from "./equations.js";
import type { Knowledge } from "./knowledge.js";
import type { MigrationSettings } from "./settings.js";
import { STAGES, type Stages } from "./stages.js";

/** At each census, how many are at each stage, and what those who are deciding believe. */
export class DecisionStocks {
  private readonly means: Readonly<Record<"attitude" | "norm" | "control" | "intention", Indicator>>;

  constructor(
    private readonly world: World,
    private readonly settings: MigrationSettings,
    private readonly stages: Stages,
    private readonly knowledge: Knowledge,
  ) {
    const inStage = STAGES.slice(1).map((stage) =>
      world.indicator(`in${stage[0].toUpperCase()}${stage.slice(1)}`, { as: "total", of: "stock", bySex: true }),
    );
    const mean = (name: string): Indicator => world.indicator(name, { as: "mean", of: "stock" });
    this.means = {
      attitude: mean("attitude"),
      norm: mean("norm"),
      control: mean("control"),
      intention: mean("intention"),
    };
    world.on.census.listen(() => {
      for (const [stage, indicator] of inStage.entries()) {
        for (const sex of [FEMALE, MALE]) indicator.add(sex, stages.headcount(stage + 1, sex));
      }
    });
    world.on.sampled.listen(bound(this, this.addBeliefs));
  }

  private addBeliefs(person: number): void {
    const { means, settings } = this;
    if (!this.stages.isEligible(person)) return;
    const sex = this.world.people.sex(person);
    const beliefs = this.knowledge.beliefsOf(person);
    means.attitude.add(sex, attitude(settings, beliefs));
    means.norm.add(sex, beliefs.norm);
    means.control.add(sex, control(settings, beliefs));
    means.intention.add(sex, intention(settings, beliefs));
  }
}

compilable({ code: () => [DecisionStocks], uses: () => [attitude, control, intention] });
