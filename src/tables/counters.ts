/** The counts that a rate can depend on. Each is a column of `People`, which says what it counts. */
export const COUNTERS = ["parity", "children", "wives", "apart", "yearsAbroad"] as const;
