import { BOTH } from "../../population/indicators.js";
import type { Kin } from "../../population/kin.js";
import type { Marital } from "../../population/marital.js";
import { NOBODY } from "../../population/people.js";
import type { World } from "../../population/world.js";
import { HOME, MALE } from "../../rates/rate-table.js";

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
      (isMan ? husbands : wives).add(BOTH, husband !== NOBODY && people.wives.get(husband) > 1 ? 1 : 0);
    }
  });
}
