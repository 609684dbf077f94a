import { bound, compilable } from "../../engine/compiler/compilable.js";
import { HOME, MALE } from "../../engine/dimensions.js";
import { BOTH, type Indicator } from "../../engine/indicators.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Marital } from "./marital.js";

/** At each census, the shares of married residents who are in a polygynous marriage, wherever their spouses live. */
export class PolygynyCount {
  private readonly wives: Indicator;
  private readonly husbands: Indicator;

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly marital: Marital,
  ) {
    this.wives = world.indicator("wivesWithCoWife", { as: "mean", of: "stock" });
    this.husbands = world.indicator("polygynousHusbands", { as: "mean", of: "stock" });
    world.on.census.listen(bound(this, this.count));
  }

  private count(): void {
    const { kin, marital } = this;
    const { people } = this.world;
    for (let person = 0; person < people.count; person++) {
      if (!people.isPresent(person) || people.country(person) !== HOME) continue;
      if (people.value(person, marital.dimension) !== marital.married) continue;
      const isMan = people.sex(person) === MALE;
      const husband = isMan ? person : kin.spouse(person);
      (isMan ? this.husbands : this.wives).add(BOTH, husband !== NOBODY && kin.wives.get(husband) > 1 ? 1 : 0);
    }
  }
}

compilable({ code: () => [PolygynyCount], uses: () => [BOTH, HOME, MALE, NOBODY] });
