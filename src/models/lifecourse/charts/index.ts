import type { Section } from "../../../charts/section.js";
import { SECTIONS as budget } from "../../../processes/budget/charts.js";
import { SECTIONS as households } from "../../../processes/households/charts.js";
import { SECTIONS as marriage } from "../../../processes/marriage/charts.js";
import { SECTIONS as migration } from "../../../processes/migration/charts.js";
import type { ReportedRun } from "../../reported-run.js";
import { kinship } from "./kinship.js";
import { lifeCourses } from "./life-courses.js";
import { population } from "./population.js";
import { rateChecks } from "./rate-checks.js";
import { verification } from "./verification.js";

export const SECTIONS: readonly Section<ReportedRun>[] = [
  population,
  lifeCourses,
  ...marriage,
  ...households,
  ...budget,
  kinship,
  ...migration,
  rateChecks,
  verification,
];
