import { ABROAD } from "../../engine/dimensions.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Process } from "../process.js";

/** Keeps `apart`. It must hear of a death before the marriage is undone, so it comes before the market. */
export function livingApart(kin: Kin): Process {
  return {
    name: "apart",
    setUp(world: World): void {
      const { people } = world;

      function apartOf(person: number, leaver = NOBODY): number {
        let apart = 0;
        for (const spouse of kin.spouses(person)) {
          if (spouse === leaver) continue;
          if (people.country(spouse) === people.country(person)) return 0;
          apart = 1;
        }
        return apart;
      }

      function update(person: number, leaver = NOBODY): void {
        const apart = apartOf(person, leaver);
        if (apart === people.apart.get(person)) return;
        people.apart.set(person, apart);
        world.followCounters(person);
      }

      function updateSpouses(person: number, leaver = NOBODY): void {
        for (const spouse of kin.spouses(person)) {
          update(spouse, leaver);
        }
      }

      function updateCouple(wife: number, husband: number): void {
        update(wife);
        update(husband);
      }

      // Listening only once set-up is over puts this after the founders are paired and placed.
      world.on.opened.listen(() =>
        world.on.founded.listen(() => {
          for (let person = 0; person < people.count; person++) people.apart.set(person, apartOf(person));
        }),
      );
      world.on.changed.listen((person, dimension) => {
        if (dimension !== world.space.country) return;
        update(person);
        updateSpouses(person);
      });
      world.on.united.listen(updateCouple);
      world.on.divorced.listen(updateCouple);
      world.on.left.listen((person) => updateSpouses(person, person));
    },
  };
}

/** Keeps `yearsAbroad`, up to `highest`: no rate tells that count from those above it. */
export function timeAbroad(highest: number): Process {
  return {
    name: "yearsAbroad",
    setUp(world: World): void {
      const { people, space } = world;

      function count(person: number, years: number): void {
        const goesOn = people.country(person) === ABROAD && years < highest;
        anniversary.set(person, goesOn ? people.since[space.country].get(person) + years + 1 : Infinity);
        if (years === people.yearsAbroad.get(person)) return;
        people.yearsAbroad.set(person, years);
        world.followCounters(person);
      }

      const anniversary = world.alarm((person) => count(person, people.yearsAbroad.get(person) + 1));
      world.on.entered.listen((person) => {
        if (people.country(person) === ABROAD) count(person, 0);
      });
      world.on.changed.listen((person, dimension) => {
        if (dimension === space.country) count(person, 0);
      });
    },
  };
}
