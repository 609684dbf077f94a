import { keyOfSeed, Sequence } from "../../engine/random.js";
import { latinHypercube } from "../designs.js";
import { type Analysis, bootstrap, meanOf, type Probe } from "./indices.js";

export type SobolIndex = "total" | "first";

/** A measure at two independent points, and at the first with one factor taken from the second. */
interface Triple {
  readonly a: number;
  readonly b: number;
  readonly mixed: number;
}

export function sobolRuns(parameters: number, samples: number): number {
  return samples * (parameters + 3);
}

/** Saltelli and others (2010) for the first order, and Jansen (1999) for the total. */
function shares(triples: readonly Triple[]): Record<SobolIndex, number> {
  // Measured from one of the values, a constant has a variance of exactly zero.
  const origin = triples[0].a;
  // Without centring, the error of the first-order index would grow with the measure's mean.
  const mean = origin + meanOf(triples, ({ a, b }) => (a - origin + (b - origin)) / 2);
  const variance = meanOf(triples, ({ a, b }) => ((a - mean) ** 2 + (b - mean) ** 2) / 2);
  return {
    total: meanOf(triples, ({ a, mixed }) => (a - mixed) ** 2 / 2) / variance,
    first: meanOf(triples, ({ a, b, mixed }) => (b - mean) * (mixed - a)) / variance,
  };
}

/** Shares of a measure's variance (Sobol 2001). The seed is one more factor, so all other swaps keep it. */
export function sobol(parameters: number, samples: number, seed: number | string): Analysis<SobolIndex> {
  const factors = [...Array(parameters + 1).keys()];
  const probes = latinHypercube(samples, 2 * parameters, seed).flatMap((point, sample): Probe[] => {
    const [a, b] = [point.slice(0, parameters), point.slice(parameters)];
    return [
      { shares: a, replicate: 2 * sample },
      { shares: b, replicate: 2 * sample + 1 },
      ...b.map((share, factor) => ({ shares: a.with(factor, share), replicate: 2 * sample })),
      { shares: a, replicate: 2 * sample + 1 },
    ];
  });
  return {
    probes,
    indices: (values) =>
      factors.map((factor) => {
        const triples = Array.from({ length: samples }, (_, sample) => {
          const first = sobolRuns(parameters, sample);
          return { a: values[first], b: values[first + 1], mixed: values[first + 2 + factor] };
        });
        return bootstrap(triples, shares, new Sequence(keyOfSeed(seed), "bootstrap"));
      }),
  };
}
