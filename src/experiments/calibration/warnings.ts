import { rounded } from "../rounded.js";
import type { Calibration, Fit, FittedParameter } from "./calibrate.js";

function ofParameter(parameter: FittedParameter, all: readonly FittedParameter[]): string[] {
  const { range, bound, loose, partners, low, high } = parameter;
  const warnings: string[] = [];
  const interval = `About ${rounded(low, 3)} to ${rounded(high, 3)} fits as well.`;
  const others = partners.map((other) => all[other].range.path).join(", ") || "the other parameters";
  if (bound) {
    const at = bound === "lower" ? range.low : range.high;
    warnings.push(`${range.path} is on its ${bound} bound, ${at}. The best fit may lie beyond it.`);
  }
  if (parameter.atGridEnd) {
    warnings.push(
      `${range.path} is at an end of the finer grid, ${parameter.value}. The best fit may lie beyond it: calibrate again with bounds around that value.`,
    );
  }
  if (loose === "alone") {
    warnings.push(
      `The targets do not pin down ${range.path}: its effect on them is lost in their tolerances or the noise. ${interval} Fix it with --set, or add a target that depends on it.`,
    );
  } else if (loose === "together") {
    warnings.push(
      `The targets pin down ${range.path} only in combination with ${others}. ${interval} Fix one of them with --set, or add a target that tells them apart.`,
    );
  }
  return warnings;
}

function ofTarget({ target, simulated, met }: Fit, checks: number): string[] {
  const { mean, se, runs } = simulated;
  const name = `The ${target.use === "fit" ? "" : "held-out "}target ${target.measure.name}`;
  const warnings: string[] = [];
  if (runs < checks) warnings.push(`${name} has no value on ${checks - runs} of the ${checks} fresh seeds.`);
  if (!met && runs > 0) {
    warnings.push(
      `${name} is missed: ${rounded(mean)} (standard error ${rounded(se, 2)}) against ${rounded(target.value)} ± ${rounded(target.tolerance)}.`,
    );
  }
  if (se !== null && se > target.tolerance / 2) {
    warnings.push(
      `${name} is too noisy to judge: its standard error, ${rounded(se, 2)}, is over half its tolerance. Raise --size or --replicates.`,
    );
  }
  return warnings;
}

/** Every reason not to trust a calibration, and what the model itself said at the best point. */
export function calibrationWarnings({ parameters, fits, plan, tried, emptyCells }: Calibration): string[] {
  return [
    ...(tried.find(({ stage, warnings }) => stage === "check" && warnings.length > 0)?.warnings ?? []),
    ...parameters.flatMap((parameter) => ofParameter(parameter, parameters)),
    ...emptyCells,
    ...fits.flatMap((fit) => ofTarget(fit, plan.checks)),
  ];
}
