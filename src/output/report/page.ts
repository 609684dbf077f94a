import type { FinishedRun } from "../finished-run.js";
import { describeSample, formatTime } from "../headlines.js";
import { households } from "./households.js";
import { html, type Markup } from "./html.js";
import { kinship } from "./kinship.js";
import { lifeCourses } from "./life-courses.js";
import { marriage } from "./marriage.js";
import { migration } from "./migration.js";
import { overview } from "./overview.js";
import { population } from "./population.js";
import { rateChecks } from "./rate-checks.js";
import { repeat } from "./repeat.js";
import { SCRIPT, SCRIPT_HASH } from "./script.js";
import type { Section } from "./section.js";
import { STYLE } from "./style.js";
import { verification } from "./verification.js";
import { warnings } from "./warnings.js";

const SECTIONS: readonly Section[] = [
  overview,
  warnings,
  population,
  lifeCourses,
  marriage,
  households,
  kinship,
  migration,
  rateChecks,
  verification,
  repeat,
];

/** The sections that the run has something for, with their contents listed after the headline figures. */
function body(run: FinishedRun): Markup[] {
  const drawn = SECTIONS.map((section) => ({ section, blocks: section.blocks(run) })).filter(
    ({ blocks }) => blocks.length > 0,
  );
  const anchor = ({ title }: Section): string => title.toLowerCase().replace(/\W+/g, "-");
  const links = drawn
    .filter(({ section }) => section !== overview)
    .map(({ section }) => html`<li><a href="#${anchor(section)}">${section.title}</a></li>`);
  const parts = drawn.map(
    ({ section, blocks }) =>
      html`<section id="${anchor(section)}"><h2>${section.title}</h2><div class="blocks">${blocks}</div></section>\n`,
  );
  return parts.toSpliced(
    Number(drawn[0].section === overview),
    0,
    html`<nav aria-label="Contents"><ul>${links}</ul></nav>\n`,
  );
}

/** The whole of `report.html`, which needs no other file and no network. */
export function reportPage(run: FinishedRun): string {
  const { name, span, record } = run;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '${SCRIPT_HASH}'">
<title>${name}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${name}</h1><p>${formatTime(span.low)} to ${formatTime(span.high)}. ${describeSample(run)}</p></header>
<main>
${body(run)}</main>
<footer>One run of lifecourse ${record.version}, with seed ${record.seed}. Its figures carry sampling error: another seed
gives slightly different ones, and the smaller the sample, the more they differ.</footer>
<script>${SCRIPT}</script>
</body>
</html>
`.source;
}
