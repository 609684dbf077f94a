import type { Section } from "../../../charts/section.js";
import { SHIPPED } from "../../../processes/index.js";
import type { ReportedRun } from "../../reported-run.js";
import { kinship } from "./kinship.js";
import { lifeCourses } from "./life-courses.js";
import { population } from "./population.js";
import { rateChecks } from "./rate-checks.js";
import { userIndicators } from "./user-indicators.js";
import { verification } from "./verification.js";

const ofProcesses = await Promise.all(SHIPPED.map((process) => process.charts?.()));

export const SECTIONS: readonly Section<ReportedRun>[] = [
  population,
  lifeCourses,
  ...ofProcesses.flatMap((charts) => charts?.SECTIONS ?? []),
  kinship,
  userIndicators,
  rateChecks,
  verification,
];
