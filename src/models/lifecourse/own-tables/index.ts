import { sumOf } from "../../../engine/collections.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { Cells, type CellsData } from "./cells.js";
import { Census, needsCensus } from "./census.js";
import { type DeclaredTable, sheetsOf } from "./declared.js";
import { Recorder } from "./recorder.js";

/** No process can have this name. */
export const OWN_TABLES = "own tables";

declare module "../../../processes/world.js" {
  interface Services {
    [OWN_TABLES]: OwnTables;
  }
}

/** What one thread or community has counted, as plain data. */
export interface OwnTablesData {
  readonly cells: readonly CellsData[];
}

/** Tallies a scenario's own tables in one world. No sum depends on the order in which lives or parts are added. */
export class OwnTables {
  /** For each sheet of each table. */
  readonly cells: readonly Cells[];

  constructor(world: ProcessWorld, tables: readonly DeclaredTable[]) {
    this.cells = tables.flatMap(sheetsOf).map((sheet) => new Cells(sheet));
    let recorder: Recorder | undefined;
    let census: Census | undefined;
    for (const cells of this.cells) {
      const { sheet } = cells;
      const counted = sheet.sums.filter((sum) => needsCensus(sheet, sum));
      const followed = sheet.sums.filter((sum) => !counted.includes(sum));
      if (counted.length > 0) {
        census ??= new Census(world);
        census.tally(cells, counted);
      }
      if (followed.length > 0) {
        recorder ??= new Recorder(world);
        recorder.tally(cells, followed);
      }
    }
    world.stores.push(this);
  }

  get bytes(): number {
    return sumOf(this.cells, ({ bytes }) => bytes);
  }

  data(): OwnTablesData {
    return { cells: this.cells.map((cells) => cells.data()) };
  }

  absorb(data: OwnTablesData): void {
    for (const [at, cells] of this.cells.entries()) cells.absorb(data.cells[at]);
  }
}

/** Set-up, after every process: has a world tally the scenario's tables, if it has any. */
export function tallyOwnTables(world: ProcessWorld, tables: readonly DeclaredTable[] | undefined): void {
  if (tables === undefined) return;
  const own = new OwnTables(world, tables);
  world.add({ name: OWN_TABLES }, () => own);
}
