import { sumOf } from "../../../engine/collections.js";
import { INSTANT } from "../../../engine/formulas/course.js";
import { movesWithTime } from "../../../engine/formulas/formula.js";
import type { Tally, TallyData } from "../../../engine/tally.js";
import { kindsNamed } from "../../../processes/event-words.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Inputs } from "../inputs.js";
import type { Counts } from "../results/counts.js";
import { Cells, type CellsData } from "./cells.js";
import { Census, needsCensus } from "./census.js";
import { ClassTally } from "./class-tally.js";
import { areAlike, placingOf, type Sheet, type Sum, sheetsOf } from "./declared.js";
import { type Deferred, isInRunsTally, readTally } from "./read-tally.js";
import { Recorder } from "./recorder.js";
import { type Bounds, inWholeYears, type WholeYearSum } from "./whole-years.js";

/** No process can have this name. */
export const OWN_TABLES = "own tables";
/** An open age group spreads no further than this past its start. */
const WIDEST_OPEN_GROUP = 120;

declare module "../../../processes/world.js" {
  interface Services {
    [OWN_TABLES]: OwnTables;
  }
}

/** What one thread or community has counted, as plain data. */
export interface OwnTablesData {
  readonly cells: readonly CellsData[];
  readonly tallies: readonly TallyData[];
}

function boundsOf({ space }: ProcessWorld, { start, end, founders, immigrants }: Inputs): Bounds {
  const firstBirth = [...founders, ...immigrants].reduce(
    (first, { time, age }) =>
      Math.min(first, time.low - (age.high < Infinity ? age.high : age.low + WIDEST_OPEN_GROUP)),
    start,
  );
  return { space, run: { low: start, high: end }, firstBirth: firstBirth - INSTANT };
}

/**
 * Tallies a scenario's own tables in one world. Each sum takes the cheapest way that is exact for it: the run's tally, a
 * tally of its own, or cell by cell. No sum depends on the order in which lives or parts are added.
 */
export class OwnTables {
  /** For each sheet of each table. */
  private readonly cells: readonly Cells[];
  private readonly deferred: Deferred[] = [];
  private readonly classTallies: ClassTally[] = [];
  private recorder: Recorder | undefined;
  private census: Census | undefined;

  constructor(
    private readonly world: ProcessWorld,
    inputs: Inputs,
  ) {
    const bounds = boundsOf(world, inputs);
    this.cells = (inputs.tables ?? []).flatMap(sheetsOf).map((sheet) => new Cells(sheet));
    for (const cells of this.cells) {
      const { sheet } = cells;
      const counted = sheet.sums.filter((sum) => needsCensus(sheet, sum));
      const followed: Sum[] = [];
      for (const sum of sheet.sums.filter((one) => !counted.includes(one))) {
        const whole = inWholeYears(sheet, sum, bounds);
        if (whole && isInRunsTally(whole)) this.deferred.push({ cells, whole });
        else if (whole && gainsByTally(sheet, sum)) this.deferred.push({ cells, whole, tally: this.tallyFor(whole) });
        else followed.push(sum);
      }
      if (followed.length > 0) this.ownRecorder().tally(cells, followed);
      if (counted.length > 0) this.ownCensus().tally(cells, counted);
    }
    world.stores.push(this);
  }

  get bytes(): number {
    return sumOf([...this.cells, ...this.tallies()], ({ bytes }) => bytes);
  }

  data(): OwnTablesData {
    return { cells: this.cells.map((cells) => cells.data()), tallies: this.tallies().map((tally) => tally.data()) };
  }

  absorb(data: OwnTablesData): void {
    for (const [at, cells] of this.cells.entries()) cells.absorb(data.cells[at]);
    for (const [at, tally] of this.tallies().entries()) tally.absorb(data.tallies[at]);
  }

  /** The cells with every sum in them. Call it once, when every part of the run has been absorbed. */
  finish(counts: Counts): readonly Cells[] {
    for (const deferred of this.deferred.splice(0)) readTally(deferred, counts);
    return this.cells;
  }

  private tallies(): Tally[] {
    return this.classTallies.flatMap(({ tallies }) => tallies);
  }

  private tallyFor({ sum, traits, growth }: WholeYearSum): Tally {
    let classes = this.classTallies.find((one) => areAlike(one.traits, traits));
    if (classes === undefined) {
      classes = new ClassTally(this.world, traits);
      this.classTallies.push(classes);
      this.ownRecorder().follow(classes);
    }
    return sum.events ? classes.withKinds(kindsNamed(sum.events, this.world.kinds)) : classes.withGrowth(growth);
  }

  private ownRecorder(): Recorder {
    this.recorder ??= new Recorder(this.world);
    return this.recorder;
  }

  private ownCensus(): Census {
    this.census ??= new Census(this.world);
    return this.census;
  }
}

/** A sum of years in which nothing moves takes one addition a spell as it is. */
const gainsByTally = (sheet: Sheet, { over, x }: Sum): boolean =>
  over !== "years" || [x.formula, ...placingOf(sheet)].some(movesWithTime);

/** Set-up, after every process: has a world tally the scenario's tables, if it has any. */
export function tallyOwnTables(world: ProcessWorld, inputs: Inputs): void {
  if (inputs.tables === undefined) return;
  const own = new OwnTables(world, inputs);
  world.add({ name: OWN_TABLES }, () => own);
}
