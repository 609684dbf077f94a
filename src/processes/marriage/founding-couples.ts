import type { Clock } from "../../engine/clock.js";
import { FEMALE, MALE } from "../../engine/dimensions.js";
import { sortedBy } from "../../engine/sorting.js";
import type { World } from "../../engine/world.js";
import type { Founding } from "../founding.js";
import type { Kin } from "../kin/kin.js";
import { placesForCoWives } from "./founding-co-wives.js";
import type { Marital } from "./marital.js";

/** Years of noise in each spouse's rank by age. It gives age gaps about the spread that the market does. */
const RANK_NOISE = 2.4;
/** An unmarried man whose clock would not marry him within this many years is not made a husband. */
const LONGEST_WAIT = 200;

interface Setting {
  readonly world: World;
  readonly kin: Kin;
  readonly marital: Marital;
  readonly founding: Founding;
  /** The clock that draws marriages. */
  readonly clock: Clock;
  readonly maxWives: number;
}

/** Pairs the married founders. Surplus wives become co-wives; beyond that, men's implied states yield to women's. */
export function pairFounders(setting: Setting): void {
  const { world, kin, marital, founding } = setting;
  const { people } = world;
  const random = world.sequence("founding couples");
  const founders = Array.from({ length: founding.count }, (_, founder) => founder);
  const married = (sex: number): number[] =>
    founders.filter((one) => people.sex(one) === sex && people.value(one, marital.dimension) === marital.married);

  const wives = married(FEMALE);
  const shortage = wives.length - married(MALE).length;
  const yielding = founders.filter((one) => people.sex(one) === MALE && !founding.isGiven(one, marital.dimension));
  const further = placesForCoWives(setting, married(MALE), shortage);
  if (shortage > 0) marrySoonest(setting, yielding, shortage - further.length);
  else unmarryLatest(setting, yielding, -shortage);

  const places = [...married(MALE).map((husband) => ({ husband, born: people.born.get(husband) })), ...further];
  const couples = Math.min(wives.length, places.length);
  const ranked = (all: number[], born: (one: number) => number): number[] =>
    sortedBy(random.shuffle(all).slice(0, couples), (one) => born(one) + RANK_NOISE * random.normal());
  const rankedPlaces = ranked([...places.keys()], (place) => places[place].born);
  const rankedWives = ranked(wives, (wife) => people.born.get(wife));
  const since = people.since[marital.dimension];
  // In the order of their weddings, so that a man's first wife is the one married longest.
  for (const rank of sortedBy([...rankedWives.keys()], (rank) => since.get(rankedWives[rank]))) {
    const [wife, { husband }] = [rankedWives[rank], places[rankedPlaces[rank]]];
    kin.marry(wife, husband);
    kin.spouseAtEntry.set(wife, husband);
    kin.wives.add(husband, 1);
    if (kin.wives.get(husband) > 1) continue;
    kin.spouseAtEntry.set(husband, wife);
    since.set(husband, Math.max(since.get(wife), people.born.get(husband)));
  }
  // Unpaired husbands, and those who are yet to immigrate, have one wife outside the simulation.
  for (let man = 0; man < people.count; man++) {
    const isHusband = people.sex(man) === MALE && people.value(man, marital.dimension) === marital.married;
    if (isHusband && kin.wives.get(man) === 0) kin.wives.set(man, 1);
  }

  for (const [spouses, who, whom] of [
    [wives, "women", "husband"],
    [places, "men", "wife"],
  ] as const) {
    if (spouses.length === couples) continue;
    world.warnings.push(
      `${spouses.length - couples} of the ${spouses.length} married ${who} at the start have no ${whom} among the ` +
        "founders. They stay married, to someone outside the simulation, and are never widowed.",
    );
  }
}

function marrySoonest({ world, marital, clock }: Setting, men: readonly number[], wanted: number): void {
  const { people, now } = world;
  const random = world.sequence("founding husbands");
  const waiting = men
    .filter((man) => people.value(man, marital.dimension) !== marital.married)
    // Only men whose rate is already above zero: nobody is married at an age that the table rules out.
    .filter((man) => clock.preview(man, 0, now + 1e-6) < Infinity)
    .map((man) => ({ man, due: clock.preview(man, -Math.log(random.uniform()), now + LONGEST_WAIT) }))
    .map(({ man, due }) => ({ man, due: Math.min(due, now + LONGEST_WAIT + random.uniform()) }))
    .sort((a, b) => a.due - b.due);
  for (const { man } of waiting.slice(0, wanted)) people.preset(man, marital.dimension, marital.married, now);
}

function unmarryLatest({ world, marital, founding }: Setting, men: readonly number[], surplus: number): void {
  const { people } = world;
  const since = people.since[marital.dimension];
  const latestFirst = sortedBy(
    men.filter((man) => people.value(man, marital.dimension) === marital.married),
    (man) => -since.get(man),
  );
  for (const man of latestFirst.slice(0, surplus)) {
    const earlier = founding.earlierMarital(man);
    people.preset(man, marital.dimension, earlier, (earlier === marital.single ? people.born : since).get(man));
  }
}
