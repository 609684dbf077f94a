import { bound, compilable } from "../../engine/compiler/compilable.js";
import { IntList } from "../../engine/lists.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";

const NO_MEMBERS = new IntList();

/** Everyone present, in any country, listed by sex and year of birth. */
export class Cohorts {
  static readonly varying = ["oldest"];
  /** The earliest year of birth so far. */
  oldest = Infinity;
  private readonly lists = new Map<number, IntList>();
  private readonly position: IntColumn;

  constructor(private readonly world: World) {
    this.position = world.people.int(0, SELDOM);
    world.on.entered.listen(bound(this, this.add));
    world.on.left.listen(bound(this, this.remove));
  }

  of(sex: number, year: number): IntList {
    return this.lists.get(2 * year + sex) ?? NO_MEMBERS;
  }

  private add(person: number): void {
    const { people } = this.world;
    const year = Math.floor(people.born.get(person));
    const key = 2 * year + people.sex(person);
    if (!this.lists.has(key)) this.lists.set(key, new IntList());
    const list = this.lists.get(key) as IntList;
    this.oldest = Math.min(this.oldest, year);
    this.position.set(person, list.length);
    list.push(person);
  }

  private remove(person: number): void {
    const { people } = this.world;
    const list = this.of(people.sex(person), Math.floor(people.born.get(person)));
    const last = list.items[--list.length];
    list.items[this.position.get(person)] = last;
    this.position.set(last, this.position.get(person));
  }
}

compilable({ code: () => [Cohorts], uses: () => [IntList, NO_MEMBERS] });
