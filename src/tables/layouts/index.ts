import type { Layout } from "./layout.js";

/** The first that recognises a file reads it. */
export const LAYOUTS: readonly Layout[] = [];
