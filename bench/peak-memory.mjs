// Preloaded into a measured process: prints its peak resident memory, in bytes, as it ends.
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => console.log(process.resourceUsage().maxRSS * 1024));
