import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD, HOME } from "../../engine/dimensions.js";
import type { Indicator } from "../../engine/indicators.js";
import { NOBODY, type People } from "../../engine/people.js";
import type { Households } from "../households/households.js";
import type { ProcessWorld } from "../world.js";
import type { Network } from "./network.js";

/** Keeps households on the grid, links each newcomer, and counts everyone's links abroad. */
export class LinkKeeper {
  static readonly varying = ["hasStarted"];
  private readonly people: People;
  private readonly meanLinks: Indicator;
  private hasStarted = false;

  constructor(
    private readonly world: ProcessWorld,
    private readonly network: Network,
    private readonly households: Households,
  ) {
    this.people = world.people;
    this.meanLinks = world.indicator("links", { as: "mean", of: "stock" });
    households.on.opened.listen(bound(this, this.place));
    households.on.closed.listen(bound(this, this.vacate));
    households.on.moved.listen(bound(network, network.noteMove));
    network.on.metNotable.listen(bound(this, this.countIfAbroad));
    world.on.started.listen(bound(this, this.linkFounders));
    world.on.arrived.listen(bound(this, this.linkNewcomer));
    world.on.changed.listen(bound(this, this.followCountry));
    world.on.left.listen(bound(this, this.followExit));
    world.on.sampled.listen(bound(this, this.countLinks));
  }

  /** Tells a person's links that they have come abroad (1), or are there no more (-1). */
  private announce(person: number, change: number): void {
    const { network, people } = this;
    if (change > 0) network.markNotable(person);
    const { items, length } = network.linksOf(person);
    for (let index = 0; index < length; index++) {
      const link = items[index];
      network.linksAbroad.add(link, change);
      const crossedZero = network.linksAbroad.get(link) === (change > 0 ? 1 : 0);
      if (crossedZero && people.country(link) === ABROAD && people.isPresent(link)) {
        network.on.companyChanged.emit(link);
      }
    }
  }

  private place(household: number, near: number): void {
    const { households } = this;
    if (!this.hasStarted) return;
    const isNear = near !== NOBODY && households.country.get(near) === households.country.get(household);
    this.network.gridOf(household).place(household, isNear ? near : NOBODY);
  }

  private vacate(household: number): void {
    this.network.gridOf(household).remove(household);
  }

  private countIfAbroad(newcomer: number, notable: number): void {
    this.network.linksAbroad.add(newcomer, this.people.country(notable));
  }

  private linkFounders(): void {
    const { network, households } = this;
    const founders = this.world.founding.count;
    this.hasStarted = true;
    network.grids[HOME].prepareFor(households.count);
    for (let household = 0; household < households.count; household++) this.place(household, NOBODY);
    network.linkFounders(founders);
    for (let founder = 0; founder < founders; founder++) {
      if (this.people.country(founder) === ABROAD) this.announce(founder, 1);
    }
  }

  private linkNewcomer(person: number): void {
    this.network.linkNewcomer(person);
    if (this.people.country(person) === ABROAD) this.announce(person, 1);
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension === this.people.space.country) this.announce(person, this.people.country(person) === ABROAD ? 1 : -1);
  }

  private followExit(person: number): void {
    if (this.people.country(person) === ABROAD) this.announce(person, -1);
  }

  private countLinks(person: number): void {
    this.meanLinks.add(this.people.sex(person), this.network.degree(person));
  }
}

compilable({ code: () => [LinkKeeper], uses: () => [ABROAD, HOME, NOBODY] });
