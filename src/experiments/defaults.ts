/** The pairs of runs that a comparison makes, unless it is told otherwise. */
export const DEFAULT_PAIRS = 10;

/** The runs that a sweep makes at each point, unless it is told otherwise. */
export const DEFAULT_RUNS_A_POINT = 5;
