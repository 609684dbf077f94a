import type { ResultTable } from "../../tables/results.js";
import { rounded } from "../rounded.js";
import type { Calibration, FittedParameter } from "./calibrate.js";

function remark({ bound, atGridEnd, loose }: FittedParameter): string {
  const looseness = loose === "alone" ? "not pinned down" : "only in combination";
  return [bound && `on its ${bound} bound`, atGridEnd && "at an end of the finer grid", loose && looseness]
    .filter(Boolean)
    .join("; ");
}

/** By the names of their files. */
export function calibrationTables(calibration: Calibration): Record<"parameters" | "fit" | "points", ResultTable> {
  const { parameters, fits, tried } = calibration;
  const names = [...parameters.map(({ range }) => range.path), ...fits.map(({ target }) => target.measure.name)];
  return {
    parameters: {
      columns: ["parameter", "value", "low", "high", "start", "lowerBound", "upperBound", "remark"],
      rows: parameters.map((one) => {
        const { range, value, low, high, start } = one;
        const bounds = { lowerBound: range.low, upperBound: range.high };
        return { parameter: range.path, value, low, high, start, ...bounds, remark: remark(one) };
      }),
    },
    fit: {
      columns: "indicator year sex use value tolerance simulated se low high gap met source".split(" "),
      rows: fits.map(({ target, simulated: { mean, se, low, high }, gap, met }) => {
        const { indicator, year, sex, use, value, tolerance, source } = target;
        const found = { simulated: mean, se, low, high, gap, met: met ? "yes" : "no" };
        return { indicator, year, sex, use, value, tolerance, ...found, source };
      }),
    },
    points: {
      columns: ["run", "stage", "seed", "loss", ...names],
      rows: tried.map(({ stage, seed, loss, values, figures }, index) => {
        const cells = [...values, ...figures].map((cell, at) => [names[at], cell]);
        return { run: index + 1, stage, seed, loss, ...Object.fromEntries(cells) };
      }),
    },
  };
}

/** For reading, with the headings first. */
export function parameterRows({ parameters }: Calibration): string[][] {
  return [
    ["Parameter", "Start", "Fitted", "Approximate interval", "Remark"],
    ...parameters.map((one) => [
      one.range.path,
      rounded(one.start),
      rounded(one.value),
      `${rounded(one.low)} to ${rounded(one.high)}`,
      remark(one),
    ]),
  ];
}

/** For reading, with the headings first. */
export function fitRows({ fits }: Calibration): string[][] {
  return [
    ["Target", "Use", "Wanted", "Simulated", "Standard error", "Verdict"],
    ...fits.map(({ target, simulated, met }) => [
      target.measure.name,
      target.use,
      `${rounded(target.value)} ± ${rounded(target.tolerance)}`,
      rounded(simulated.mean),
      rounded(simulated.se, 2),
      met ? "met" : "missed",
    ]),
  ];
}

export function verdict({ fits, loss, plan }: Calibration): string {
  const counts = (["fit", "hold-out"] as const).flatMap((use) => {
    const all = fits.filter(({ target }) => target.use === use);
    const kind = use === "fit" ? "fitted" : "held-out";
    return all.length === 0 ? [] : `${all.filter(({ met }) => met).length} of ${all.length} ${kind}`;
  });
  return `On ${plan.checks} fresh seeds, ${counts.join(" and ")} targets are met. The loss is ${rounded(loss, 3)}.`;
}
