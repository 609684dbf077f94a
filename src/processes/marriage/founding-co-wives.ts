import type { RateClock } from "../../engine/clock.js";
import { Spell } from "../../engine/hazard.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Marital } from "./marital.js";

/** More hazard than any life holds. */
const PLENTY = 1000;
/** Assumed: for each year between a man's weddings, the later wife is this many years younger than the first. */
const YOUNGER_A_YEAR = 0.5;

/** A husband's place for one wife. */
export interface Place {
  readonly husband: number;
  /** When a monogamous man would have been born, to have a wife of the same age. */
  readonly born: number;
}

/**
 * Up to `wanted` places for further wives. Each husband lives through his rates of marrying again, from his wedding to
 * the start, and all those rates are scaled by the one factor that gives the number wanted.
 */
export function placesForCoWives(
  {
    world,
    kin,
    marital,
    clock,
    maxWives,
  }: { world: World; kin: Kin; marital: Marital; clock: RateClock; maxWives: number },
  husbands: Int32Array,
  wanted: number,
): Place[] {
  if (maxWives === 1 || wanted <= 0) return [];
  const { people, now } = world;
  const since = people.since[marital.dimension];
  const random = world.sequence("founding co-wives");
  const spell = new Spell();

  function cumulativeHazard(man: number, wives: number): number {
    const actualWives = kin.wives.get(man);
    kin.wives.set(man, wives);
    spell.schedule = clock.schedules.of(man);
    kin.wives.set(man, actualWives);
    spell.born = people.born.get(man);
    spell.origin = since.get(man);
    spell.time = since.get(man);
    spell.limit = now;
    spell.unspent = PLENTY;
    clock.hazard.advance(spell);
    return PLENTY - spell.unspent;
  }

  const weddings: { husband: number; factor: number }[] = [];
  for (const husband of husbands) {
    for (let wives = 1, factor = 0; wives < maxWives; wives++) {
      const lived = cumulativeHazard(husband, wives);
      // Rounding leaves a trace where the rates are zero.
      if (lived < 1e-9) break;
      factor -= Math.log(random.uniform()) / lived;
      weddings.push({ husband, factor });
    }
  }
  const held = weddings.sort((a, b) => a.factor - b.factor).slice(0, wanted);
  return held.map(({ husband, factor }) => {
    const yearsLater = ((now - since.get(husband)) * factor) / held[held.length - 1].factor;
    return { husband, born: people.born.get(husband) + YOUNGER_A_YEAR * yearsLater };
  });
}
