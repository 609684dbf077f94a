import { FEMALE, sexOf } from "../../../engine/dimensions.js";
import { NOBODY, People } from "../../../engine/people.js";
import type { PeopleRows } from "../results/histories.js";

/** Anyone may have a child between these ages, even if nobody in a small run did. */
const FIRST_AGE = 15;
const LAST_AGE = { female: 50, male: 80 };

/** Who descends from whom, and when each was observed. People are numbered from 0: founders, immigrants, children. */
export class Pedigree {
  readonly born: Float64Array;
  readonly entered: Float64Array;
  /** NaN for those who were there at the end. */
  readonly left: Float64Array;
  readonly status: Uint8Array;
  readonly sex: Uint8Array;
  /** The mothers, then the fathers: indexed by the parent's sex. */
  readonly parents: readonly Int32Array[];
  readonly lastChild: Int32Array;
  /** The child listed before this one, by the sex of the shared parent. */
  readonly earlierChild: readonly Int32Array[];
  /** The ages between which people have children, the last by sex. */
  firstAge = FIRST_AGE;
  readonly lastAge = [LAST_AGE.female, LAST_AGE.male];

  /** `source` holds all `count` people, in order. `entrants` are the founders and the immigrants. */
  constructor(
    readonly count: number,
    readonly founders: number,
    readonly entrants: number,
    source: People | readonly PeopleRows[],
  ) {
    const links = (): Int32Array => new Int32Array(count);
    this.born = new Float64Array(count);
    this.entered = new Float64Array(count);
    this.left = new Float64Array(count);
    this.status = new Uint8Array(count);
    this.sex = new Uint8Array(count);
    this.parents = [links(), links()];
    this.lastChild = links().fill(NOBODY);
    this.earlierChild = [links(), links()];
    if (source instanceof People) this.copyPeople(source);
    else for (const rows of source) this.copyRows(rows);
    for (const sex of [FEMALE, 1 - FEMALE]) this.listChildren(sex);
  }

  /** As for every stock, events at `time` itself have not happened yet. */
  isPresent(person: number, time: number): boolean {
    return this.entered[person] < time && !(this.left[person] < time);
  }

  /** The founder or immigrant from whom the person descends through mothers. */
  ancestress(person: number): number {
    const mothers = this.parents[FEMALE];
    let oldest = person;
    while (mothers[oldest] !== NOBODY) oldest = mothers[oldest];
    return oldest;
  }

  /** People's records are wide, so one pass over them is much quicker than reading them at every census. */
  private copyPeople(people: People): void {
    const { born, entered, left, status, sex, count } = this;
    const [mothers, fathers] = this.parents;
    for (let person = 0; person < count; person++) {
      born[person] = people.born.get(person);
      entered[person] = people.entered.get(person);
      left[person] = people.left.get(person);
      status[person] = people.status.get(person);
      sex[person] = people.sex(person);
      mothers[person] = people.mother.get(person);
      fathers[person] = people.father.get(person);
    }
  }

  private copyRows({ person, born, entered, left, status, state, mother, father }: PeopleRows): void {
    if (person.length === 0) return;
    const first = person[0] - 1;
    this.born.set(born, first);
    this.entered.set(entered, first);
    this.left.set(left, first);
    this.status.set(status, first);
    const [mothers, fathers] = this.parents;
    for (let row = 0; row < person.length; row++) {
      this.sex[first + row] = sexOf(state[row]);
      mothers[first + row] = mother[row] - 1;
      fathers[first + row] = father[row] - 1;
    }
  }

  private listChildren(sex: number): void {
    const { born, lastChild, count } = this;
    const [parents, earlier] = [this.parents[sex], this.earlierChild[sex]];
    let [youngest, oldest] = [this.firstAge, this.lastAge[sex]];
    for (let child = 0; child < count; child++) {
      const parent = parents[child];
      if (parent === NOBODY) continue;
      earlier[child] = lastChild[parent];
      lastChild[parent] = child;
      youngest = Math.min(youngest, born[child] - born[parent]);
      oldest = Math.max(oldest, born[child] - born[parent]);
    }
    this.firstAge = youngest;
    this.lastAge[sex] = oldest;
  }
}
