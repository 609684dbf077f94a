import type { World } from "../population/world.js";

/** Something that happens to people. Its state lives in the columns, alarms and streams that it asks the world for. */
export interface Process {
  readonly name: string;
  /** Called once a run, before anyone exists. Processes hear news in the order in which they were set up. */
  setUp(world: World): void;
}
