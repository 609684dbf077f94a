import type { Value } from "../../../tables/results.js";
import { KINDS, REASONS, type Relatives, THROUGH_A_MAN, UNKNOWN_FATHER } from "./relatives.js";

/** A mean is marked as biased when more than this share of the people may have kin missing. */
const TOLERATED = 0.01;
const GAP_SETS = 2 * THROUGH_A_MAN;

/** What a group has counted, as plain data. */
export interface GroupData {
  readonly people: number;
  readonly lines: number;
  readonly squaredPeople: number;
  readonly kin: Float64Array;
  readonly squaredKin: Float64Array;
  readonly kinByPeople: Float64Array;
  readonly gaps: Int32Array;
}

/**
 * The kin of the people of one sex and age group at one census. Relatives have like counts, so the standard error is
 * that of a sample of whole maternal lines. Every sum is of whole numbers, so none depends on the order of the lines.
 */
export class Group {
  private people = 0;
  private lines = 0;
  private squaredPeople = 0;
  private readonly kin = new Float64Array(KINDS.length);
  private readonly squaredKin = new Float64Array(KINDS.length);
  private readonly kinByPeople = new Float64Array(KINDS.length);
  /** People by kind and set of gaps. */
  private readonly gaps = new Int32Array(KINDS.length * GAP_SETS);
  private line = -1;
  private linePeople = 0;
  private readonly lineKin = new Float64Array(KINDS.length);

  /** The people of a line must come together. */
  add(line: number, { living, gaps }: Relatives): void {
    if (line !== this.line) this.closeLine();
    this.line = line;
    this.linePeople++;
    for (let kind = 0; kind < KINDS.length; kind++) {
      this.lineKin[kind] += living[kind];
      this.gaps[kind * GAP_SETS + gaps[kind]]++;
    }
  }

  data(): GroupData {
    this.closeLine();
    const { people, lines, squaredPeople, kin, squaredKin, kinByPeople, gaps } = this;
    return { people, lines, squaredPeople, kin, squaredKin, kinByPeople, gaps };
  }

  /** Adds a group of other lines. */
  absorb(other: GroupData): void {
    this.people += other.people;
    this.lines += other.lines;
    this.squaredPeople += other.squaredPeople;
    for (const name of ["kin", "squaredKin", "kinByPeople", "gaps"] as const) {
      const [sums, more] = [this[name], other[name]];
      for (let at = 0; at < sums.length; at++) sums[at] += more[at];
    }
  }

  /** `fatherless` is the share of births with no known father: the doubt that falls on each man's children. */
  summary(kind: number, fatherless: number): Record<string, Value> {
    this.closeLine();
    const { people, lines } = this;
    const mean = this.kin[kind] / people;
    const squares = this.squaredKin[kind] - 2 * mean * this.kinByPeople[kind] + mean * mean * this.squaredPeople;
    const se = lines > 1 ? Math.sqrt((Math.max(0, squares) * lines) / (lines - 1)) / people : null;
    const first = kind * GAP_SETS;
    const observed = (this.gaps[first] + this.gaps[first + THROUGH_A_MAN] * (1 - fatherless)) / people;
    const isBiased = observed < 1 - TOLERATED;
    // If the gaps together pass the limit, at least one of them passes this part of it.
    const matters = (_: string, bit: number): boolean =>
      this.affected(kind, 1 << bit, fatherless) > (people * TOLERATED) / REASONS.length;
    const reason = isBiased ? REASONS.filter(matters).join(" ") : null;
    return { mean, se, people, observed, biased: Number(isBiased), reason };
  }

  private affected(kind: number, gap: number, fatherless: number): number {
    let people = 0;
    for (let set = 1; set < GAP_SETS; set++) {
      const share = set & gap ? 1 : gap === UNKNOWN_FATHER && set & THROUGH_A_MAN ? fatherless : 0;
      people += share * this.gaps[kind * GAP_SETS + set];
    }
    return people;
  }

  private closeLine(): void {
    const { linePeople, lineKin } = this;
    if (linePeople === 0) return;
    for (let kind = 0; kind < KINDS.length; kind++) {
      this.kin[kind] += lineKin[kind];
      this.squaredKin[kind] += lineKin[kind] * lineKin[kind];
      this.kinByPeople[kind] += lineKin[kind] * linePeople;
      lineKin[kind] = 0;
    }
    this.lines++;
    this.people += linePeople;
    this.squaredPeople += linePeople * linePeople;
    this.linePeople = 0;
  }
}
