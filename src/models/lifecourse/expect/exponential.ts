/** The end of a move that leaves the population. */
export const OUT = -1;

/** Beyond this many expected jumps in a step, e^(−jumps) is too small to start a series from. */
const MAX_JUMPS = 200;
const NEGLIGIBLE = 1e-15;

/** About as many terms as a step at ordinary rates takes, with its overheads. */
const USUAL_TERMS = 30;

/** How many times the usual work a step takes, when its fastest state has this many expected jumps. */
export function stiffness(jumps: number, size: number): number {
  if (jumps <= USUAL_TERMS) return 1;
  return Math.max(1, Math.min(jumps, (size ** 2 * Math.log2(jumps)) / 2) / USUAL_TERMS);
}

/** A Markov generator as a list of moves, in order of the state left. Its rates may be changed between steps. */
export class Generator {
  readonly rates: Float64Array;
  /** The moves out of state `i` run from `firsts[i]` to `firsts[i + 1]`. */
  private readonly firsts: Int32Array;
  private readonly exits: Float64Array;
  private fastest = 0;
  private term: Float64Array;
  private next: Float64Array;

  constructor(
    private readonly size: number,
    readonly from: Int32Array,
    readonly to: Int32Array,
  ) {
    this.rates = new Float64Array(from.length);
    this.firsts = new Int32Array(size + 1);
    for (const state of from) this.firsts[state + 1]++;
    for (let state = 0; state < size; state++) this.firsts[state + 1] += this.firsts[state];
    this.exits = new Float64Array(size);
    this.term = new Float64Array(size);
    this.next = new Float64Array(size);
  }

  /** Must follow any change to `rates`. */
  sumRates(): void {
    const { exits, from, rates } = this;
    exits.fill(0);
    for (let move = 0; move < from.length; move++) exits[from[move]] += rates[move];
    this.fastest = 0;
    for (let state = 0; state < this.size; state++) this.fastest = Math.max(this.fastest, exits[state]);
  }

  /** Replaces `people` by people·exp(Q·years), and adds the years that they live in each state to `lived`. */
  advance(people: Float64Array, years: number, lived: Float64Array): void {
    const jumps = this.fastest * years;
    const pieces = Math.max(1, Math.ceil(jumps / MAX_JUMPS));
    if (pieces > 1 && jumps * (this.size + this.from.length) > 2 * this.size ** 3 * Math.log2(jumps)) {
      this.bySquaring(people, years, lived);
    } else for (let piece = 0; piece < pieces; piece++) this.byUniformisation(people, years / pieces, lived);
  }

  /** A Poisson mixture of the steps of a jump chain. No term is negative, so nothing cancels. */
  private byUniformisation(people: Float64Array, years: number, lived: Float64Array): void {
    const { size, firsts, to, rates, exits } = this;
    const pace = Math.max(this.fastest, 1e-6 / years);
    const jumps = pace * years;
    let { term, next } = this;
    let chance = Math.exp(-jumps);
    let beyond = -Math.expm1(-jumps);
    term.set(people);
    people.fill(0);
    for (let count = 1; ; count++) {
      const stay = beyond / pace;
      next.fill(0);
      for (let state = 0; state < size; state++) {
        const here = term[state];
        if (here === 0) continue;
        people[state] += chance * here;
        lived[state] += stay * here;
        const share = here / pace;
        next[state] += share * (pace - exits[state]);
        for (let move = firsts[state], end = firsts[state + 1]; move < end; move++) {
          if (to[move] !== OUT) next[to[move]] += share * rates[move];
        }
      }
      chance *= jumps / count;
      if (count > jumps && chance < NEGLIGIBLE) return;
      beyond = Math.max(0, beyond - chance);
      const spent = term;
      term = next;
      next = spent;
    }
  }

  /** For huge rates: the whole matrix and its integral over a short step, doubled until they span `years`. */
  private bySquaring(people: Float64Array, years: number, lived: Float64Array): void {
    const { size } = this;
    const doublings = Math.ceil(Math.log2((this.fastest * years) / 16));
    const times = (row: Float64Array, matrix: Float64Array[], sum = new Float64Array(size)): Float64Array => {
      for (let i = 0; i < size; i++) for (let j = 0; row[i] !== 0 && j < size; j++) sum[j] += row[i] * matrix[i][j];
      return sum;
    };
    let integral: Float64Array[] = Array.from({ length: size }, () => new Float64Array(size));
    let step: Float64Array[] = integral.map((row, state) => {
      const one = new Float64Array(size);
      one[state] = 1;
      this.byUniformisation(one, years / 2 ** doublings, row);
      return one;
    });
    for (let done = 0; done < doublings; done++) {
      integral = integral.map((row) => times(row, step, row.slice()));
      step = step.map((row) => times(row, step));
    }
    for (const [state, years] of times(people, integral).entries()) lived[state] += years;
    people.set(times(people, step));
  }
}
