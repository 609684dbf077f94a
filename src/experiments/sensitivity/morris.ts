import { keyOfSeed, Sequence } from "../../engine/random.js";
import { type Analysis, bootstrap, meanOf, type Probe } from "./indices.js";

export type MorrisIndex = "muStar" | "mu" | "sigma";

/** On four levels, a jump of two visits each level equally often. */
const LEVELS = 4;
const JUMP = 2;
const STEP = JUMP / (LEVELS - 1);

export function morrisRuns(parameters: number, trajectories: number): number {
  return trajectories * (parameters + 2);
}

function summarise(effects: readonly number[]): Record<MorrisIndex, number> {
  const mu = meanOf(effects, (effect) => effect);
  const variance = (meanOf(effects, (effect) => (effect - mu) ** 2) * effects.length) / (effects.length - 1);
  return { muStar: meanOf(effects, Math.abs), mu, sigma: Math.sqrt(variance) };
}

/**
 * Elementary effects (Morris 1991; mu* from Campolongo, Cariboni and Saltelli 2007), as the change over a parameter's
 * whole range. The two runs of an effect share a seed, except where the seed is the factor that moves.
 */
export function morris(parameters: number, trajectories: number, seed: number | string): Analysis<MorrisIndex> {
  const key = keyOfSeed(seed);
  const random = new Sequence(key, "morris");
  const probes: Probe[] = [];
  const moves = Array.from({ length: parameters + 1 }, (): { after: number; sign: number }[] => []);
  for (let trajectory = 0; trajectory < trajectories; trajectory++) {
    const levels = Array.from({ length: parameters }, () => random.below(LEVELS));
    let replicate = 2 * trajectory;
    const visit = (): number => probes.push({ shares: levels.map((level) => level / (LEVELS - 1)), replicate }) - 1;
    visit();
    for (const factor of random.shuffle([...moves.keys()])) {
      const sign = factor === parameters || levels[factor] < JUMP ? 1 : -1;
      if (factor === parameters) replicate++;
      else levels[factor] += sign * JUMP;
      moves[factor].push({ after: visit(), sign });
    }
  }
  return {
    probes,
    indices: (values) =>
      moves.map((steps) => {
        const effects = steps.map(({ after, sign }) => (sign * (values[after] - values[after - 1])) / STEP);
        return bootstrap(effects, summarise, new Sequence(key, "bootstrap"));
      }),
  };
}
