import { beforeFirstSpecialisation } from "../engine/specialise.js";
import { markProcessOwned } from "./machine.js";

/** V8's defaults stop inlining part of the way through an event, and the constants are lost at the first real call. */
const DEEP_INLINING = [
  "--max-inlined-bytecode-size=2000",
  "--max-inlined-bytecode-size-cumulative=8000",
  "--max-inlined-bytecode-size-absolute=20000",
];

/**
 * Lets runs set V8's flags, and holds the whole process to `maxMemory`. The library never calls this. The flags wait
 * for the first large run, because after any change of flags Node must compile its built-in modules from source.
 */
export function ownProcess(): void {
  markProcessOwned();
  beforeFirstSpecialisation(() => {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    for (const flag of DEEP_INLINING) setFlagsFromString(flag);
  });
}
