import { total } from "../../engine/collections.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { Pace } from "../pace.js";
import { patrolHours } from "./equations.js";
import type { ChoiceInputs } from "./format.js";
import { Composition } from "./simulation/composition.js";
import { Courses } from "./simulation/courses.js";
import { wholeRunFigures } from "./simulation/figures.js";
import { Panel } from "./simulation/panel.js";
import { publishedFigures } from "./simulation/published.js";
import { bytesOfBlock, sampleInSteps } from "./simulation/respondents.js";
import { courseTable, crossingTable, groupTable, indicatorTable } from "./simulation/tables.js";
import { Totals } from "./simulation/totals.js";

async function run(inputs: ChoiceInputs, options: RunOptions): Promise<Outcome> {
  const { sample, education, crossings } = inputs;
  const pace = new Pace(options, inputs, () => bytesOfBlock(sample));
  const totals = new Totals(sample.size, education.length);
  const courses = new Courses(crossings.length);
  const composition = new Composition(education);
  const panel = options.histories && new Panel(inputs, options.histories);
  let people = 0;
  let done = 0;
  for (const step of sampleInSteps(inputs, sample, options.seed)) {
    if (typeof step === "number") done = step;
    else {
      totals.add(step, people++);
      for (const tally of [courses, composition, panel]) tally?.add(step);
    }
    if (pace.isPauseDue) await pace.pause(done);
  }
  panel?.flush();

  const figures = wholeRunFigures(totals);
  const moves = courses.by("year").map(([, year]) => year.departures + year.returns + year.internalMoves);
  return {
    people,
    events: total(moves),
    weight: 1,
    tables: {
      indicators: indicatorTable(courses, inputs.end, figures),
      ...(!options.indicatorsOnly && {
        sample: composition.table(),
        "by-group": groupTable(totals, education),
        "by-year": courseTable(courses, "year"),
        "by-age": courseTable(courses, "age"),
        "by-crossing": crossingTable(courses, crossings, (year) => patrolHours(inputs, year)),
      }),
    },
    published: publishedFigures(totals, figures),
    warnings: [],
  };
}

export const model: Model<ChoiceInputs> = { run };
