import { HOME, MALE } from "../../engine/dimensions.js";
import { BOTH } from "../../engine/indicators.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Marital } from "./marital.js";

/** At each census, the shares of married residents who are in a polygynous marriage, wherever their spouses live. */
export function countPolygyny(world: World, kin: Kin, marital: Marital): void {
  const { people } = world;
  const wives = world.indicator("wivesWithCoWife", { as: "mean", of: "stock" });
  const husbands = world.indicator("polygynousHusbands", { as: "mean", of: "stock" });
  world.on.census.listen(() => {
    for (let person = 0; person < people.count; person++) {
      if (!people.isPresent(person) || people.country(person) !== HOME) continue;
      if (people.value(person, marital.dimension) !== marital.married) continue;
      const isMan = people.sex(person) === MALE;
      const husband = isMan ? person : kin.spouse(person);
      (isMan ? husbands : wives).add(BOTH, husband !== NOBODY && kin.wives.get(husband) > 1 ? 1 : 0);
    }
  });
}
