import { bound, compilable } from "../../engine/compiler/compilable.js";
import { HOME, MALE } from "../../engine/dimensions.js";
import { BOTH, type Indicator } from "../../engine/indicators.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import { SELDOM } from "../../engine/record-layout.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Marital } from "./marital.js";

/** So many people are read ahead at a time. */
const BATCH = 64;

/** At each census, the shares of married residents who are in a polygynous marriage, wherever their spouses live. */
export class PolygynyCount {
  private readonly wives: Indicator;
  private readonly husbands: Indicator;
  /** Everyone who is present and married, and some who were so at the last census or since. */
  private readonly listed = new IntList();
  private readonly isListed: IntColumn;
  private readonly batch = new IntList();

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly marital: Marital,
  ) {
    this.wives = world.indicator("wivesWithCoWife", { as: "mean", of: "stock" });
    this.husbands = world.indicator("polygynousHusbands", { as: "mean", of: "stock" });
    this.isListed = world.people.int(0, SELDOM);
    world.on.entered.listen(bound(this, this.listIfMarried));
    world.on.changed.listen(bound(this, this.followChange));
    world.on.census.listen(bound(this, this.count));
  }

  private isMarried(person: number): boolean {
    return this.world.people.value(person, this.marital.dimension) === this.marital.married;
  }

  private followChange(person: number, dimension: number): void {
    if (dimension === this.marital.dimension) this.listIfMarried(person);
  }

  private listIfMarried(person: number): void {
    if (!this.isMarried(person) || this.isListed.get(person) === 1) return;
    this.isListed.set(person, 1);
    this.listed.push(person);
  }

  private count(): void {
    const { listed, batch } = this;
    const { people } = this.world;
    const { items, length } = listed;
    listed.clear();
    for (let first = 0; first < length; first += BATCH) {
      batch.clear();
      for (let index = first; index < Math.min(length, first + BATCH); index++) batch.push(items[index]);
      people.state.fetch(batch);
      for (let index = 0; index < batch.length; index++) {
        const person = batch.items[index];
        if (!people.isPresent(person) || !this.isMarried(person)) this.isListed.set(person, 0);
        else {
          listed.push(person);
          this.countPerson(person);
        }
      }
    }
  }

  /** A wife counts as having no co-wife, until her husband is found to have several. */
  private countPerson(person: number): void {
    const { kin } = this;
    const { people, now } = this.world;
    const isResident = +(people.country(person) === HOME);
    if (people.sex(person) !== MALE) {
      this.wives.addAt(now, BOTH, 0, isResident);
      return;
    }
    const isPolygynous = kin.wives.get(person) > 1;
    this.husbands.addAt(now, BOTH, isResident & +isPolygynous, isResident);
    for (let wife = kin.spouse(person); isPolygynous && wife !== NOBODY; wife = kin.wifeAfter(wife)) {
      this.wives.addAt(now, BOTH, +(people.country(wife) === HOME), 0);
    }
  }
}

compilable({ code: () => [PolygynyCount], uses: () => [BATCH, BOTH, HOME, MALE, NOBODY] });
