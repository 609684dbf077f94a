import type { World } from "../../engine/world.js";
import type { Kin } from "../../processes/kin/kin.js";
import { GuestWorld, type Host } from "../../processes/user/checked-world.js";
import type { Process } from "../../processes/user/types.js";
import { INDICATORS } from "./indicators.js";
import type { Inputs } from "./inputs.js";

const EVENTS = "death birth immigration emigration retirement stage migration migration-failed marital".split(" ");

/** Sets up a user's processes. */
export function setUpGuests(processes: readonly Process[], inputs: Inputs, engine: World, kin: Kin): void {
  const host: Host = {
    ...{ engine, kin },
    keptDimensions: ["sex", "country", ...(inputs.marriageMarket ? ["marital"] : [])],
    takenEvents: [...EVENTS, ...engine.space.dimensions.map(({ name }) => name)],
    takenIndicators: new Set(Object.keys(INDICATORS)),
  };
  const names = new Set<string>();
  for (const process of processes) {
    if (typeof process?.name !== "string" || typeof process.setUp !== "function") {
      throw new TypeError("A process is an object with a name and a function setUp(world).");
    }
    if (names.has(process.name)) throw new Error(`Two processes are named "${process.name}", and would share luck.`);
    names.add(process.name);
    const world = new GuestWorld(process.name, host);
    world.call("set-up", () => process.setUp(world), []);
  }
}
