import { levelsOf, type RateGrid } from "../engine/rate-grid.js";

type Move = readonly [from: number, to: number];

/** States that can follow each other for ever, with the first again at the end. */
function cycleIn(moves: readonly Move[]): number[] | undefined {
  let live = moves;
  for (let before = Infinity; live.length < before; ) {
    before = live.length;
    const left = new Set(live.map(([from]) => from));
    live = live.filter(([, to]) => left.has(to));
  }
  if (live.length === 0) return undefined;
  const next = new Map(live);
  const path: number[] = [];
  let state = live[0][0];
  for (; !path.includes(state); state = next.get(state) as number) path.push(state);
  return [...path.slice(path.indexOf(state)), state];
}

/** NaN where adjustments have overflowed and then met a zero. */
export function highestRate({ contexts }: RateGrid): number {
  const tables = contexts.flatMap((context) => [...context.values()]);
  return tables.reduce((most, rates) => rates.reduce((high, rate) => Math.max(high, rate), most), 0);
}

/**
 * States that one person could go round and round at some age and period, with every rate on the way above `limit`.
 * A rate that starts only after a wait cannot run away, and nor can one that stops at some parity, if `name` is birth.
 * A rate that drives no dimension leads from state 0 to itself.
 */
export function runawayCycle(name: string, grid: RateGrid, limit: number, mayStay: boolean): number[] | undefined {
  const { covariates, ages, durations, contexts } = grid;
  const own = covariates.findIndex((covariate) => covariate.name === name);
  const parity = name === "birth" ? covariates.findIndex((covariate) => covariate.name === "parity") : -1;
  const fast = new Map<number, Move[]>();
  for (const [index, context] of contexts.entries()) {
    const levels = levelsOf(covariates, index);
    if (parity >= 0 && levels[parity] < covariates[parity].levels - 1) continue;
    for (const [to, rates] of context) {
      const from = own < 0 ? to : levels[own];
      if (from === to && !mayStay) continue;
      for (const [cell, rate] of rates.entries()) {
        const row = Math.floor(cell / ages.length);
        if (rate <= limit || durations.breaks[row % durations.length] * limit >= 1) continue;
        const moment = Math.floor(row / durations.length) * ages.length + (cell % ages.length);
        if (!fast.get(moment)?.push([from, to])) fast.set(moment, [[from, to]]);
      }
    }
  }
  for (const moves of fast.values()) {
    const cycle = cycleIn(moves);
    if (cycle) return cycle;
  }
  return undefined;
}
