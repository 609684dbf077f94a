import type { World } from "../engine/world.js";
import type { Process as AnyProcess } from "./user/types.js";

/** A shipped process. Its state lives in the columns, alarms and streams that it asks the world for. */
export type Process = AnyProcess<World>;
