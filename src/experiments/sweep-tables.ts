import type { ResultTable } from "../tables/results.js";
import type { Level, Parameter } from "./parameters.js";
import type { Response } from "./sweep.js";
import type { Point } from "./sweep-points.js";

export interface Design {
  readonly parameters: readonly Parameter[];
  readonly points: readonly Point[];
  readonly isGrid: boolean;
}

/** A key whose choices are all numbers gets a numeric axis and column. */
export function typedLevels({ parameters, points }: Design): Level[][] {
  const isNumeric = parameters.map((one) => one.kind === "range" || one.values.every((v) => Number.isFinite(+v)));
  return points.map(({ levels }) => levels.map((level, key) => (isNumeric[key] ? Number(level) : level)));
}

/** A sweep's small tables, by the names of their files. */
export function sweepTables(
  design: Design,
  responses: readonly Response[],
): Record<"points" | "measures", ResultTable> {
  const keys = design.parameters.map(({ path }) => path);
  const points = typedLevels(design).map((levels, index) => ({
    point: index + 1,
    ...Object.fromEntries(keys.map((key, at) => [key, levels[at]])),
  }));
  const measures = points.flatMap((row, index) =>
    responses.map(({ measure, estimates }) => ({ ...row, measure, runs: 0, ...estimates[index] })),
  );
  return {
    points: { columns: ["point", ...keys], rows: points },
    measures: { columns: ["point", ...keys, "measure", "mean", "se", "low", "high", "runs"], rows: measures },
  };
}
