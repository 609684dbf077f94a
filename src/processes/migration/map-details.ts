import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { ResultTable } from "../../tables/results.js";
import type { Households } from "../households/households.js";
import type { Grid } from "../network/grid.js";

const DATES = 4;
/** The most cells a side that a map has. More would be too small to tell apart. */
const WINDOW = 48;

interface Snapshot {
  readonly year: number;
  readonly width: number;
  readonly height: number;
  readonly cells: readonly { year: number; column: number; row: number; abroad: number }[];
}

/**
 * The home grid at a few evenly spaced censuses, with each household's members abroad. Of a large grid only a corner
 * is kept. Households keep their relative places as a grid stretches, so the corner is the same share of it at every
 * date. Call the result after the run.
 */
export function watchHomeGrid(world: World, households: Households, grid: Grid): () => Record<string, ResultTable> {
  const { censuses } = world.calendar;
  const dates = new Set(
    Array.from({ length: DATES }, (_, date) => censuses[Math.round((date * (censuses.length - 1)) / (DATES - 1))]),
  );
  const snapshots: Snapshot[] = [];
  world.on.census.listen(() => {
    if (!dates.has(world.now)) return;
    const { width, height } = grid;
    const cells = [];
    for (let row = 0; row < Math.min(WINDOW, height); row++) {
      for (let column = 0; column < Math.min(WINDOW, width); column++) {
        const household = grid.cells[row * width + column];
        if (household === NOBODY) continue;
        cells.push({ year: world.now, column, row, abroad: households.membersAbroad.get(household) });
      }
    }
    snapshots.push({ year: world.now, width, height, cells });
  });
  return () => {
    const share = Math.min(1, WINDOW / Math.max(...snapshots.flatMap(({ width, height }) => [width, height])));
    const shown = (side: number): number => Math.max(1, Math.round(share * side));
    return {
      "map-dates": {
        columns: ["year", "width", "height", "columns", "rows"],
        rows: snapshots.map(({ year, width, height }) => ({
          year,
          width,
          height,
          columns: shown(width),
          rows: shown(height),
        })),
      },
      "map-cells": {
        columns: ["year", "column", "row", "abroad"],
        rows: snapshots.flatMap(({ width, height, cells }) =>
          cells.filter(({ column, row }) => column < shown(width) && row < shown(height)),
        ),
      },
    };
  };
}
