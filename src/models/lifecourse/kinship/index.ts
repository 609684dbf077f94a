import type { People } from "../../../engine/people.js";
import { hasRoom, leftOutWarning } from "../../memory.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import { tooManyPeople } from "../limits.js";
import type { PeopleRows } from "../results/histories.js";
import { Pedigree } from "./pedigree.js";
import { kinshipTable } from "./table.js";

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

  constructor(
    private readonly inputs: Inputs,
    { kinship }: RunOptions,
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

  /** `held` is everyone, where the run held them all. Otherwise they are those given to `keep`. */
  addTo(outcome: Outcome, entrants: number, held?: People): Outcome {
    if (this.isFull && !this.isWanted) return { ...outcome, warnings: [...outcome.warnings, NO_BIRTHS] };
    const people = held ?? this.batches;
    if (!this.isWanted || people === undefined) return outcome;
    if (!hasRoom(this.inputs, outcome.people * BYTES_A_PERSON)) {
      return { ...outcome, warnings: [...outcome.warnings, leftOutWarning("kinship.csv", this.inputs)] };
    }
    const pedigree = new Pedigree(outcome.people, this.inputs.size, entrants, people);
    const kinship = kinshipTable(pedigree, this.inputs, this.isFull);
    return { ...outcome, tables: { ...outcome.tables, kinship } };
  }
}
