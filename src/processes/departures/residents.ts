import { sumOf } from "../../engine/collections.js";
import { HOME } from "../../engine/dimensions.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";
import type { EntrantGroup } from "../../population/entrants.js";

const COHORTS_A_YEAR = 4;
/** Only the first and last cohort of an age group can hold people outside it, so this many misses are very rare. */
const MAX_TRIES = 40;
const NO_LIST = -1;

/** People at home, listed by sex, some of their states and their quarter of birth, so that one can be drawn at once. */
export class Residents {
  private readonly lists: IntList[] = [];
  /** A kind is a joint state with only sex and the followed dimensions left in. Its lists' numbers are by cohort. */
  private readonly kinds = new Map<number, Map<number, number>>();
  private readonly list: IntColumn;
  private readonly position: IntColumn;
  private oldest = Infinity;

  /** `followed` are the positions, among the user's dimensions, of those that `draw` may be given a state in. */
  constructor(
    private readonly world: World,
    private readonly followed: readonly number[],
  ) {
    this.list = world.people.int(NO_LIST);
    this.position = world.people.int();
    world.on.entered.listen((person) => this.add(person));
    world.on.left.listen((person) => this.remove(person));
    const { country } = world.space;
    if (followed.length === 0 && country < 0) return;
    world.on.changed.listen((person, dimension) => {
      if (dimension !== country && !followed.includes(dimension - 1)) return;
      this.remove(person);
      this.add(person);
    });
  }

  /** Anyone of the group's sex, age and states, each as likely as another; NOBODY if there is none. */
  draw(group: EntrantGroup, random: Sequence): number {
    const lists = this.listsOf(group);
    const total = sumOf(lists, ({ length }) => length);
    const fits = (person: number): boolean => {
      const age = this.world.age(person);
      return age >= group.age.low && age < group.age.high;
    };
    for (let tries = 0; total > 0 && tries < MAX_TRIES; tries++) {
      let place = random.below(total);
      let at = 0;
      while (place >= lists[at].length) place -= lists[at++].length;
      if (fits(lists[at].items[place])) return lists[at].items[place];
    }
    const fitting = lists.flatMap(({ items, length }) => [...items.subarray(0, length).filter(fits)]);
    return fitting.length > 0 ? fitting[random.below(fitting.length)] : NOBODY;
  }

  private listsOf({ sex, states, age }: EntrantGroup): IntList[] {
    const { now, space } = this.world;
    const first = Math.max(this.oldest, Math.floor((now - age.high) * COHORTS_A_YEAR));
    const last = Math.floor((now - age.low) * COHORTS_A_YEAR);
    const found: IntList[] = [];
    for (const [kind, cohorts] of this.kinds) {
      if ((kind & 1) !== sex) continue;
      if (this.followed.some((own) => states[own] >= 0 && states[own] !== space.value(kind, own + 1))) continue;
      for (let cohort = first; cohort <= last; cohort++) {
        const list = cohorts.get(cohort);
        if (list !== undefined) found.push(this.lists[list]);
      }
    }
    return found;
  }

  private add(person: number): void {
    const { people, space } = this.world;
    if (people.country(person) !== HOME || !people.isPresent(person)) return;
    let kind = people.sex(person);
    for (const own of this.followed) kind = space.with(kind, own + 1, people.value(person, own + 1));
    const cohort = Math.floor(people.born.get(person) * COHORTS_A_YEAR);
    this.oldest = Math.min(this.oldest, cohort);
    const cohorts = this.kinds.get(kind) ?? new Map<number, number>();
    const list = cohorts.get(cohort) ?? this.lists.length;
    if (list === this.lists.length) {
      this.lists.push(new IntList());
      this.kinds.set(kind, cohorts.set(cohort, list));
    }
    this.list.set(person, list);
    this.position.set(person, this.lists[list].length);
    this.lists[list].push(person);
  }

  private remove(person: number): void {
    if (this.list.get(person) === NO_LIST) return;
    const list = this.lists[this.list.get(person)];
    const last = list.items[--list.length];
    list.items[this.position.get(person)] = last;
    this.position.set(last, this.position.get(person));
    this.list.set(person, NO_LIST);
  }
}
