import { total } from "../../../engine/collections.js";
import { condense } from "../../../tables/condense.js";
import { InputError } from "../../../tables/problems.js";
import type { Corridor } from "../inputs.js";
import { type Parameters, parameterBounds } from "../parameters.js";
import { profilesOf } from "./likelihood.js";
import { type Maximum, maximise, type SearchOptions } from "./maximise.js";
import type { Observed } from "./panel.js";
import { PanelLikelihood, type WorkOptions } from "./panel-likelihood.js";
import type { Likelihood } from "./scores.js";
import { assess, type Uncertainty } from "./uncertainty.js";

export type Estimate = Uncertainty & { readonly name: string; readonly start: number; readonly value: number };

export interface Fit extends Pick<Maximum, "ending" | "trail"> {
  readonly converged: boolean;
  readonly estimates: readonly Estimate[];
  readonly logLikelihood: { readonly start: number; readonly end: number };
}

interface FitOptions extends WorkOptions, Partial<SearchOptions> {
  /** The panel's, for messages. */
  readonly file?: string;
  /** Told when the search is over, and the standard errors are begun. */
  readonly searched?: () => void;
}

const MAX_ITERATIONS = 100;

/** Lessem (2017), Eq. 38: maximises the panel's likelihood over the parameters in `starts`, from those values. */
export async function fitPanel(
  corridor: Corridor,
  panel: readonly Observed[],
  starts: Parameters,
  options: FitOptions = {},
): Promise<Fit> {
  const { iterations = MAX_ITERATIONS, progress, file } = options;
  const [names, point] = [Object.keys(starts), Object.values(starts)];
  const bounds = names.map(parameterBounds).map(([low, high]) => ({ low, high }));
  const profiles = profilesOf(panel);
  const whole = new PanelLikelihood(corridor, profiles, options);
  const likelihood: Likelihood = (values) => whole.at(Object.fromEntries(names.map((name, at) => [name, values[at]])));
  try {
    const terms = await likelihood(point);
    if (!terms) {
      const cause = "at the starting values, some pair of spouses' wage matches has a negative share";
      throw new InputError([{ file: "--vary", cause, fix: "Start each of the match shares at 0.11." }]);
    }
    const impossible = profiles.flat().filter((_, at) => !Number.isFinite(terms[at]));
    const problems = impossible.map(({ histories: [{ id, years }] }) => ({
      file,
      line: years[0].line,
      cause: `the history of "${id}" has no chance at the starting values`,
      fix: "Look for a share of 0 or 1, a standard deviation of 0, or an enormous cost among the parameters.",
    }));
    if (problems.length > 0) throw new InputError(condense(problems));

    const start = { point, terms, total: total(terms) };
    progress?.(0, start.total);
    const top = await maximise(likelihood, bounds, start, { iterations, progress });
    if (top.ending === "converged") options.searched?.();
    const { converged, parameters } = await assess(likelihood, bounds, top);
    return {
      converged,
      ending: top.ending,
      trail: top.trail,
      estimates: names.map((name, at) => ({ name, start: point[at], value: top.point[at], ...parameters[at] })),
      logLikelihood: { start: start.total, end: top.total },
    };
  } finally {
    await whole.close();
  }
}
