import type { ResultTable } from "../../../tables/results.js";
import type { Estimate, Fit } from "./fit.js";
import type { Observed } from "./panel.js";

/** If the model is true the two standard errors agree, and by chance they seldom differ by this factor. */
const DISCORD = 1.5;

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export const logLikelihoodText = (value: number): string => value.toFixed(3);

/** How the panel was understood. */
export function describePanel(panel: readonly Observed[]): string {
  const couples = panel.filter(({ histories }) => histories.length === 2).length;
  const partial = panel.filter(({ household }) => !(household.male && household.female)).length;
  const choices = panel.flatMap(({ histories }) => histories.flatMap(({ years }) => years.slice(1)));
  const gaps = choices.filter(({ places }) => places.length > 1).length;
  const wages = panel.flatMap(({ histories }) =>
    histories.flatMap(({ years }) => years.filter(({ wage }) => wage !== undefined)),
  );
  return (
    `${counted(couples, "couple")}, ${counted(panel.length - couples - partial, "person", "people")} who may yet marry and ` +
    `${counted(partial, "partial history", "partial histories")}: ${counted(choices.length, "yearly choice")}, ` +
    `${gaps.toLocaleString("en")} of them in gaps, and ${counted(wages.length, "wage")}.`
  );
}

export function fitTables({ estimates, trail }: Fit): Record<"estimates" | "search", ResultTable> {
  const rows = estimates.map((one) => {
    const known = one.status === "estimated" ? one : undefined;
    return {
      parameter: one.name,
      value: one.value,
      se: known?.error ?? null,
      robustSe: known?.robustError ?? null,
      low: known?.low ?? null,
      high: known?.high ?? null,
      start: one.start,
      status: one.status,
    };
  });
  const steps = trail.map(({ point, total }, iteration) => ({
    iteration,
    logLikelihood: total,
    ...Object.fromEntries(estimates.map(({ name }, at) => [name, point[at]])),
  }));
  return {
    estimates: { columns: Object.keys(rows[0]), rows },
    search: { columns: Object.keys(steps[0]), rows: steps },
  };
}

export function verdict({ converged, trail, logLikelihood: { start, end } }: Fit): string {
  const rise = `The log-likelihood went from ${logLikelihoodText(start)} to ${logLikelihoodText(end)}.`;
  return `${converged ? "Converged" : "NOT CONVERGED"} after ${counted(trail.length - 1, "iteration")}. ${rise}`;
}

const FAILURES: Readonly<Record<Fit["ending"], string>> = {
  "out of iterations": "it ran out of iterations. Allow more with --iterations, or fit the fitted scenario to go on",
  stalled: "no step raised the likelihood, although it slopes. Try other starting values, or fewer parameters",
  converged:
    "the likelihood is level there, but does not fall in every direction. Try other starting values, or fewer parameters",
};

function doubt(one: Estimate, names: readonly string[]): string | undefined {
  const { name } = one;
  if (one.status === "not identified") {
    const others = one.partners.map((at) => names[at]).join(", ");
    return others === ""
      ? `${name} is not identified: at ${one.value}, the panel's likelihood does not respond to it. Do not vary it, or start it elsewhere.`
      : `${name} is not identified: a change in ${others} can make up for it exactly, so its value is arbitrary. Vary one fewer of them.`;
  }
  if (one.status === "weakly identified") {
    return `${name} is weakly identified: on one side the likelihood hardly falls, so a standard error would mislead. The panel may hold too few of the moves that it governs.`;
  }
  if (one.status === "at bound") {
    return `${name} is at its bound of ${one.value}, where it has no standard error. The others' errors take it as fixed.`;
  }
  if (one.status === "estimated" && Math.abs(Math.log(one.robustError / one.error)) > Math.log(DISCORD)) {
    const ratio = (one.robustError / one.error).toPrecision(2);
    return `the robust error of ${name} is ${ratio} times its standard error. The model may not describe this panel, or few households bear on it: report the larger of the two.`;
  }
  return undefined;
}

export function fitWarnings({ converged, ending, estimates }: Fit): string[] {
  const names = estimates.map(({ name }) => name);
  const failure = `the search has not converged, so its values are not estimates: ${FAILURES[ending]}.`;
  return [...(converged ? [] : [failure]), ...estimates.flatMap((one) => doubt(one, names) ?? [])];
}
