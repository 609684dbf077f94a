import { compilable } from "../../engine/compiler/compilable.js";
import { FEMALE } from "../../engine/dimensions.js";
import type { IntList } from "../../engine/lists.js";
import { NOBODY, type People, SEEN_BY_OTHERS } from "../../engine/people.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { IntColumn } from "../../engine/records.js";
import { Signal } from "../../engine/signal.js";

/** Who is whose child and spouse. A wife holds the link to her husband, and his wives form a chain from the first. */
export class Kin {
  static readonly varying = ["youngestParent"];
  readonly on = {
    /** A couple starts to live together: at their wedding, or when one crosses the border to the other. */
    united: new Signal<[wife: number, husband: number]>(),
    divorced: new Signal<[wife: number, husband: number]>(),
  };
  /** A man's present wives, with any who are outside the simulation. */
  readonly wives: IntColumn;
  readonly spouseAtEntry: IntColumn;
  /** A woman's husband, or a man's first wife. */
  private readonly partner: IntColumn;
  private readonly nextWife: IntColumn;
  private readonly lastChild: IntColumn;
  /** The child listed before this one, by the sex of the shared parent. */
  private readonly earlierChild: readonly IntColumn[];
  /** The least age at which anyone has had a child, which cuts short the search for an ancestor. */
  private youngestParent = Infinity;

  constructor(private readonly people: People) {
    this.wives = people.counter("wives");
    this.wives.group = SEEN_BY_OTHERS;
    this.spouseAtEntry = people.int(NOBODY, SELDOM);
    this.partner = people.int(NOBODY, SEEN_BY_OTHERS);
    this.nextWife = people.int(NOBODY, SEEN_BY_OTHERS);
    this.lastChild = people.int(NOBODY, SEEN_BY_OTHERS);
    this.earlierChild = [people.int(NOBODY, SEEN_BY_OTHERS), people.int(NOBODY, SEEN_BY_OTHERS)];
  }

  /** A woman's husband, a man's first wife, or NOBODY. */
  spouse(person: number): number {
    return this.partner.get(person);
  }

  /** The wife whom her husband married next, or NOBODY. */
  wifeAfter(wife: number): number {
    return this.nextWife.get(wife);
  }

  /** A woman's husband, or a man's wives from the first. */
  spouses(person: number): number[] {
    const all: number[] = [];
    // A husband has no next wife, so a woman's list ends with him.
    for (let one = this.partner.get(person); one !== NOBODY; one = this.nextWife.get(one)) all.push(one);
    return all;
  }

  marry(wife: number, husband: number): void {
    this.partner.set(wife, husband);
    this.relink(husband, NOBODY, wife);
  }

  endMarriage(wife: number): void {
    this.relink(this.partner.get(wife), wife, this.nextWife.get(wife));
    this.partner.set(wife, NOBODY);
    this.nextWife.set(wife, NOBODY);
  }

  addChild(parent: number, child: number): void {
    const sex = this.people.sex(parent);
    (sex === FEMALE ? this.people.mother : this.people.father).set(child, parent);
    this.earlierChild[sex].set(child, this.lastChild.get(parent));
    this.lastChild.set(parent, child);
    this.youngestParent = Math.min(this.youngestParent, this.people.born.get(child) - this.people.born.get(parent));
  }

  /** Adds the parent's children who are present to `into`. NOBODY has none. */
  addLivingChildren(parent: number, into: IntList): IntList {
    if (parent === NOBODY) return into;
    const earlier = this.earlierChild[this.people.sex(parent)];
    for (let child = this.lastChild.get(parent); child !== NOBODY; child = earlier.get(child)) {
      if (this.people.isPresent(child) && !into.includes(child)) into.push(child);
    }
    return into;
  }

  /** Whether any child of the mother was born less than `years` before or after this child. */
  hasBorneNear(mother: number, child: number, years: number): boolean {
    const { born } = this.people;
    for (let other = this.lastChild.get(mother); other !== NOBODY; other = this.earlierChild[FEMALE].get(other)) {
      if (Math.abs(born.get(other) - born.get(child)) < years) return true;
    }
    return false;
  }

  /** Adds the parents who are present to `into`. */
  addLivingParents(person: number, into: IntList): IntList {
    const mother = this.people.mother.get(person);
    const father = this.people.father.get(person);
    if (mother !== NOBODY && this.people.isPresent(mother)) into.push(mother);
    if (father !== NOBODY && this.people.isPresent(father)) into.push(father);
    return into;
  }

  /** Adds full and half siblings who are present to `into`, and with them the person, if present. */
  addLivingSiblings(person: number, into: IntList): IntList {
    this.addLivingChildren(this.people.mother.get(person), into);
    return this.addLivingChildren(this.people.father.get(person), into);
  }

  /** Ancestor and descendant, or full or half siblings. */
  areClose(one: number, other: number): boolean {
    const { mother, father } = this.people;
    if (mother.get(one) !== NOBODY && mother.get(one) === mother.get(other)) return true;
    if (father.get(one) !== NOBODY && father.get(one) === father.get(other)) return true;
    return this.descends(one, other) || this.descends(other, one);
  }

  /** Whether `person` is `ancestor` or descends from them. */
  descends(person: number, ancestor: number): boolean {
    if (person === ancestor) return true;
    const { born, mother, father } = this.people;
    if (person === NOBODY || born.get(person) - born.get(ancestor) < this.youngestParent) return false;
    return this.descends(mother.get(person), ancestor) || this.descends(father.get(person), ancestor);
  }

  /** Puts `replacement` where `wife` stands in the husband's chain. NOBODY stands at its end. */
  private relink(husband: number, wife: number, replacement: number): void {
    let holder = this.partner.get(husband);
    if (holder === wife) this.partner.set(husband, replacement);
    else {
      while (this.nextWife.get(holder) !== wife) holder = this.nextWife.get(holder);
      this.nextWife.set(holder, replacement);
    }
  }
}

compilable({ code: () => [Kin], uses: () => [FEMALE, NOBODY] });
