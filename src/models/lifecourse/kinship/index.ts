import type { ProcessWorld } from "../../../processes/world.js";
import { hasRoom, leftOutWarning } from "../../memory.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import { tooManyPeople } from "../limits.js";
import type { PeopleRows } from "../results/histories.js";
import { Pedigree } from "./pedigree.js";
import { countKin, type KinCounts, KinTotals } from "./table.js";

/** Unless it is asked for in full, independent lives keep no pedigree of more people than this. */
const MAX_KEPT = 500_000;
/** For the pedigree and the census of kin. */
const BYTES_A_PERSON = 58;
const NO_BIRTHS = "Kinship was asked for, but the scenario has no births, so no kin are counted. Add rates.birth.";

/** What a user's yes, no or silence means. Silence gives a sample, unless the run is to make nothing but totals. */
export function kinshipOption(asked: boolean | undefined, wantsOnlyTotals: boolean): RunOptions["kinship"] {
  if (asked === undefined) return wantsOnlyTotals ? undefined : "sample";
  return asked ? "full" : undefined;
}

/** Makes the `kinship` table of a run, where one is wanted. */
export class Kinship {
  private readonly isWanted: boolean;
  private readonly isFull: boolean;
  private batches: PeopleRows[] | undefined;
  private totals: KinTotals | undefined;
  private isShortOfMemory = false;

  constructor(
    private readonly inputs: Inputs,
    { kinship }: Pick<RunOptions, "kinship">,
  ) {
    this.isWanted = kinship !== undefined && inputs.rates.birth !== undefined;
    this.isFull = kinship === "full";
    this.batches = this.isWanted && (this.isFull || inputs.size <= MAX_KEPT) ? [] : undefined;
  }

  /** Whether independent lives should hand their people to `keep`. */
  get keepsPeople(): boolean {
    return this.batches !== undefined;
  }

  /** Takes people in order of number. `known` is how many the run has so far. */
  keep(rows: PeopleRows, known: number): void {
    if (this.batches === undefined) return;
    if (this.isFull && known > this.inputs.maxPeople) throw tooManyPeople(this.inputs.maxPeople);
    if (this.isFull || known <= MAX_KEPT) this.batches.push(rows);
    else this.batches = undefined;
  }

  /** Counts the kin in a world of linked lives that has ended. Undefined where no table is wanted. */
  countIn({ people, size, community }: ProcessWorld, entrants: number): KinCounts | undefined {
    if (!this.isWanted) return undefined;
    // To leave out one community of several would bias the table.
    if (this.inputs.communities === undefined && !this.fits(people.count)) return undefined;
    return countKin(new Pedigree(people.count, size, entrants, people), this.inputs, this.isFull, community);
  }

  /** Counts the kin of the people given to `keep`. Undefined where they were not all kept. */
  countKept(people: number, entrants: number): KinCounts | undefined {
    const { batches, inputs } = this;
    if (batches === undefined || !this.fits(people)) return undefined;
    return countKin(new Pedigree(people, inputs.size, entrants, batches), inputs, this.isFull);
  }

  /** Adds a community's counts to the run's. */
  add(counts: KinCounts | undefined): void {
    if (counts === undefined) return;
    this.totals ??= new KinTotals(this.inputs);
    this.totals.add(counts);
  }

  /** The outcome with the table of all that `add` was given. */
  addTo(outcome: Outcome): Outcome {
    if (this.isFull && !this.isWanted) return { ...outcome, warnings: [...outcome.warnings, NO_BIRTHS] };
    if (this.isShortOfMemory)
      return { ...outcome, warnings: [...outcome.warnings, leftOutWarning("kinship.csv", this.inputs)] };
    return this.totals ? { ...outcome, tables: { ...outcome.tables, kinship: this.totals.table() } } : outcome;
  }

  private fits(people: number): boolean {
    this.isShortOfMemory = !hasRoom(this.inputs, people * BYTES_A_PERSON);
    return !this.isShortOfMemory;
  }
}
