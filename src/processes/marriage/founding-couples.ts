import { sortedBy } from "../../kernel/sorting.js";
import type { Clock } from "../../population/clock.js";
import type { Founding } from "../../population/founding.js";
import type { Kin } from "../../population/kin.js";
import type { Marital } from "../../population/marital.js";
import type { World } from "../../population/world.js";
import { FEMALE, MALE } from "../../rates/rate-table.js";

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
}

/** Pairs the married founders. Where the sexes disagree, men's implied states yield to women's. */
export function pairFounders(setting: Setting): void {
  const { world, kin, marital, founding } = setting;
  const { people } = world;
  const luck = world.sequence("founding couples");
  const founders = Array.from({ length: founding.count }, (_, founder) => founder);
  const married = (sex: number): number[] =>
    founders.filter((one) => people.sex(one) === sex && people.value(one, marital.dimension) === marital.married);

  const wives = married(FEMALE);
  const shortage = wives.length - married(MALE).length;
  const yielding = founders.filter((one) => people.sex(one) === MALE && !founding.isGiven(one, marital.dimension));
  if (shortage > 0) marrySoonest(setting, yielding, shortage);
  else unmarryLatest(setting, yielding, -shortage);

  const husbands = married(MALE);
  const couples = Math.min(wives.length, husbands.length);
  const ranked = (spouses: number[]): number[] =>
    sortedBy(luck.shuffle(spouses).slice(0, couples), (spouse) => people.born.get(spouse) + RANK_NOISE * luck.normal());
  const rankedHusbands = ranked(husbands);
  for (const [place, wife] of ranked(wives).entries()) {
    const husband = rankedHusbands[place];
    const since = people.since[marital.dimension];
    kin.marry(wife, husband);
    people.spouseAtEntry.set(wife, husband);
    people.spouseAtEntry.set(husband, wife);
    since.set(husband, Math.max(since.get(wife), people.born.get(husband)));
  }

  for (const [spouses, who, whom] of [
    [wives, "women", "husband"],
    [husbands, "men", "wife"],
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
  const luck = world.sequence("founding husbands");
  const waiting = men
    .filter((man) => people.value(man, marital.dimension) !== marital.married)
    // Only men whose rate is already above zero: nobody is married at an age that the table rules out.
    .filter((man) => clock.preview(man, 0, now + 1e-6) < Infinity)
    .map((man) => ({ man, due: clock.preview(man, -Math.log(luck.uniform()), now + LONGEST_WAIT) }))
    .map(({ man, due }) => ({ man, due: Math.min(due, now + LONGEST_WAIT + luck.uniform()) }))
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
