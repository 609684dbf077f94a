import { bound } from "../../engine/compiler/compilable.js";
import { ofKind } from "../../engine/indicators.js";
import type { ProcessDefinition } from "../definition.js";
import { LinkKeeper } from "./link-keeper.js";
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
    households.findNeighbours = bound(links, links.findNeighbours);
    new LinkKeeper(world, links, households);
    return links;
  },
};
