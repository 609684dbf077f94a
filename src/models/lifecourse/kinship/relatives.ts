import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { DEAD, NOBODY } from "../../../engine/people.js";
import type { Pedigree } from "./pedigree.js";

/** In the table's order. Descendants of men need fathers too, whatever the kind. */
export const KINDS = [
  { name: "mother", needsFathers: false, descends: false },
  { name: "father", needsFathers: true, descends: false },
  { name: "parents", needsFathers: true, descends: false },
  { name: "maternal-grandmother", needsFathers: false, descends: false },
  { name: "grandparents", needsFathers: true, descends: false },
  { name: "maternal-sisters", needsFathers: false, descends: false },
  { name: "maternal-brothers", needsFathers: false, descends: false },
  { name: "maternal-siblings", needsFathers: false, descends: false },
  { name: "sisters", needsFathers: true, descends: false },
  { name: "brothers", needsFathers: true, descends: false },
  { name: "siblings", needsFathers: true, descends: false },
  { name: "daughters", needsFathers: false, descends: true },
  { name: "sons", needsFathers: false, descends: true },
  { name: "children", needsFathers: false, descends: true },
  { name: "daughters-children", needsFathers: false, descends: true },
  { name: "grandchildren", needsFathers: true, descends: true },
] as const;

const kind = (name: (typeof KINDS)[number]["name"]): number => KINDS.findIndex((one) => one.name === name);
// Each of these is followed by the male kind, and then by both together.
const MOTHER = kind("mother");
const MATERNAL_SISTERS = kind("maternal-sisters");
const SISTERS = kind("sisters");
const DAUGHTERS = kind("daughters");

const MATERNAL_GRANDMOTHER = kind("maternal-grandmother");
const GRANDPARENTS = kind("grandparents");
const DAUGHTERS_CHILDREN = kind("daughters-children");
const GRANDCHILDREN = kind("grandchildren");

/** Why some kin may be missing. A set of gaps has a bit for each, in this order. */
export const REASONS = ["founders", "immigrants", "unknown-fathers", "left-observation"] as const;
const FOUNDERS = 1;
const IMMIGRANTS = 2;
export const UNKNOWN_FATHER = 4;
const LEFT = 8;
/** The count takes in a man's children. If any child has no known father, it may be his. */
export const THROUGH_A_MAN = 16;

/** Finds one person's living kin at a time. The arrays are by kind, and are reused for the next person. */
export class Relatives {
  readonly living = new Int32Array(KINDS.length);
  /** Those who died under observation. */
  readonly dead = new Int32Array(KINDS.length);
  readonly gaps = new Int32Array(KINDS.length);

  constructor(
    private readonly pedigree: Pedigree,
    private readonly time: number,
  ) {}

  find(ego: number): void {
    for (let at = 0; at < KINDS.length; at++) this.living[at] = this.dead[at] = this.gaps[at] = 0;
    this.throughParent(ego, FEMALE);
    this.throughParent(ego, MALE);
    this.descendants(ego);
    this.addSexes(MOTHER);
    this.addSexes(MATERNAL_SISTERS);
    this.addSexes(SISTERS);
    this.addSexes(DAUGHTERS);
  }

  private throughParent(ego: number, side: number): void {
    const { pedigree, gaps } = this;
    const { parents, lastChild, sex } = pedigree;
    const parent = parents[side][ego];
    const link = this.parentGap(ego, parent);
    gaps[MOTHER + side] |= link;
    gaps[GRANDPARENTS] |= link;
    const sibship = parent === NOBODY ? link : link | this.childrenGap(parent);
    this.markSexes(SISTERS, sibship);
    if (side === FEMALE) {
      gaps[MATERNAL_GRANDMOTHER] |= link;
      this.markSexes(MATERNAL_SISTERS, sibship);
    }
    if (parent === NOBODY) return;

    this.add(MOTHER + side, parent);
    for (let line = FEMALE; line <= MALE; line++) {
      const grandparent = parents[line][parent];
      const gap = this.parentGap(parent, grandparent);
      const isMaternal = side === FEMALE && line === FEMALE;
      gaps[GRANDPARENTS] |= gap;
      if (isMaternal) gaps[MATERNAL_GRANDMOTHER] |= gap;
      if (grandparent === NOBODY) continue;
      this.add(GRANDPARENTS, grandparent);
      if (isMaternal) this.add(MATERNAL_GRANDMOTHER, grandparent);
    }

    const [mothers, earlier] = [parents[FEMALE], pedigree.earlierChild[side]];
    for (let sibling = lastChild[parent]; sibling !== NOBODY; sibling = earlier[sibling]) {
      const isCounted = side === MALE && mothers[sibling] === mothers[ego];
      if (sibling === ego || isCounted) continue;
      this.add(SISTERS + sex[sibling], sibling);
      if (side === FEMALE) this.add(MATERNAL_SISTERS + sex[sibling], sibling);
    }
  }

  private descendants(ego: number): void {
    const { pedigree, gaps } = this;
    const { lastChild, earlierChild, sex } = pedigree;
    const own = this.childrenGap(ego);
    this.markSexes(DAUGHTERS, own);
    // Children who are missing from the pedigree matter here only once they could be parents.
    const inherited = this.time - pedigree.born[ego] > 2 * pedigree.firstAge ? own : 0;
    gaps[DAUGHTERS_CHILDREN] |= inherited;
    gaps[GRANDCHILDREN] |= inherited;
    for (let child = lastChild[ego]; child !== NOBODY; child = earlierChild[sex[ego]][child]) {
      if (pedigree.entered[child] >= this.time) continue;
      this.add(DAUGHTERS + sex[child], child);
      const gap = this.childrenGap(child);
      const isDaughter = sex[child] === FEMALE;
      gaps[GRANDCHILDREN] |= gap;
      if (isDaughter) gaps[DAUGHTERS_CHILDREN] |= gap;
      const earlier = earlierChild[sex[child]];
      for (let grandchild = lastChild[child]; grandchild !== NOBODY; grandchild = earlier[grandchild]) {
        this.add(GRANDCHILDREN, grandchild);
        if (isDaughter) this.add(DAUGHTERS_CHILDREN, grandchild);
      }
    }
  }

  private add(kind: number, relative: number): void {
    if (this.pedigree.isPresent(relative, this.time)) this.living[kind]++;
    else if (this.isLost(relative)) this.gaps[kind] |= LEFT;
    else if (this.pedigree.left[relative] < this.time) this.dead[kind]++;
  }

  private markSexes(female: number, gap: number): void {
    this.gaps[female] |= gap;
    this.gaps[female + 1] |= gap;
  }

  private addSexes(female: number): void {
    const { living, dead, gaps } = this;
    living[female + 2] = living[female] + living[female + 1];
    dead[female + 2] = dead[female] + dead[female + 1];
    gaps[female + 2] = gaps[female] | gaps[female + 1];
  }

  /** Whether the person has left alive. */
  private isLost(person: number): boolean {
    return this.pedigree.left[person] < this.time && this.pedigree.status[person] !== DEAD;
  }

  /** A parent whom a founder was given at the start is a guess, so that is a gap too. */
  private parentGap(child: number, parent: number): number {
    if (child < this.pedigree.entrants) return this.origin(child);
    return parent === NOBODY ? UNKNOWN_FATHER : 0;
  }

  /** What may hide children that the person has had by now. */
  private childrenGap(person: number): number {
    const { born, entered, left, sex, firstAge, lastAge, entrants } = this.pedigree;
    if (this.time - born[person] <= firstAge) return 0;
    let gap = sex[person] === MALE ? THROUGH_A_MAN : 0;
    if (person < entrants && entered[person] - born[person] > firstAge) gap |= this.origin(person);
    if (this.isLost(person) && left[person] - born[person] < lastAge[sex[person]]) gap |= LEFT;
    return gap;
  }

  private origin(entrant: number): number {
    return entrant < this.pedigree.founders ? FOUNDERS : IMMIGRANTS;
  }
}
