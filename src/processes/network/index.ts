import { ABROAD, HOME } from "../../engine/dimensions.js";
import { ofKind } from "../../engine/indicators.js";
import { NOBODY } from "../../engine/people.js";
import type { ProcessDefinition } from "../definition.js";
import type { Households } from "../households/households.js";
import type { ProcessWorld } from "../world.js";
import { Network } from "./network.js";
import { type NetworkSettings, networkSettings } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly network?: NetworkSettings;
  }
  interface Services {
    network: Network;
  }
}

/** Keeps households on the grid, links each newcomer, and counts everyone's links abroad. */
function keepLinks(world: ProcessWorld, network: Network, households: Households): void {
  const { people, founding } = world;
  const meanLinks = world.indicator("links", { as: "mean", of: "stock" });
  let hasStarted = false;

  /** Tells a person's links that they have come abroad (1), or are there no more (-1). */
  function announce(person: number, change: number): void {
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

  households.on.opened.listen((household, near) => {
    if (!hasStarted) return;
    const isNear = near !== NOBODY && households.country.get(near) === households.country.get(household);
    network.gridOf(household).place(household, isNear ? near : NOBODY);
  });
  households.on.closed.listen((household) => network.gridOf(household).remove(household));
  households.on.moved.listen((person, from, to) => network.noteMove(person, from, to));
  network.on.metNotable.listen((newcomer, notable) => network.linksAbroad.add(newcomer, people.country(notable)));

  world.on.started.listen(() => {
    hasStarted = true;
    network.grids[HOME].prepareFor(households.count);
    for (let household = 0; household < households.count; household++) network.grids[HOME].place(household, NOBODY);
    network.linkFounders(founding.count);
    for (let founder = 0; founder < founding.count; founder++) {
      if (people.country(founder) === ABROAD) announce(founder, 1);
    }
  });
  world.on.arrived.listen((person) => {
    network.linkNewcomer(person);
    if (people.country(person) === ABROAD) announce(person, 1);
  });
  world.on.changed.listen((person, dimension) => {
    if (dimension === world.space.country) announce(person, people.country(person) === ABROAD ? 1 : -1);
  });
  world.on.left.listen((person) => {
    if (people.country(person) === ABROAD) announce(person, -1);
  });
  world.on.sampled.listen((person) => meanLinks.add(people.sex(person), network.degree(person)));
}

export const network: ProcessDefinition<NetworkSettings, Network> = {
  name: "network",
  summary: "Links between neighbours and kin. It needs `households`.",
  schema: networkSettings,
  linksLives: true,
  requires: ["kin", "households"],
  indicators: ofKind("meanOfStock", "links"),
  setUp(world, { occupancy }) {
    const households = world.use("households");
    const links = new Network(world, households, world.use("kin"), occupancy);
    households.findNeighbours = (household, into) => links.gridOf(household).around(household, into);
    keepLinks(world, links, households);
    return links;
  },
};
