import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in the folder of real data that may lie beside the checkout. Tests that read it skip without it. */
export const sharedData = (path = "") => fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));
export const hasSharedData = existsSync(sharedData());

/** The options of a test or a suite that reads that folder. `.ci/run` excuses no skip without this mark. */
export const NEEDS_SHARED_DATA = { skip: !hasSharedData, meta: { needsSharedData: true } };
