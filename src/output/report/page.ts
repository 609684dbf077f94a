import type { FinishedRun } from "../finished-run.js";
import { describeSample, formatTime } from "../headlines.js";
import { households } from "./households.js";
import { html, type Markup } from "./html.js";
import { kinship } from "./kinship.js";
import { marriage } from "./marriage.js";
import { migration } from "./migration.js";
import { overview } from "./overview.js";
import { population } from "./population.js";
import { pyramids } from "./pyramids.js";
import type { Section } from "./section.js";
import { STYLE } from "./style.js";
import { verification } from "./verification.js";
import { warnings } from "./warnings.js";

const SECTIONS: readonly Section[] = [
  overview,
  warnings,
  population,
  pyramids,
  marriage,
  households,
  kinship,
  migration,
  verification,
];

function draw(section: Section, run: FinishedRun): Markup | false {
  const blocks = section.blocks(run);
  return blocks.length > 0 && html`<section><h2>${section.title}</h2><div class="blocks">${blocks}</div></section>\n`;
}

/** The whole of `report.html`, which needs no other file and no network. */
export function reportPage(run: FinishedRun): string {
  const { name, span, record } = run;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${name}</h1><p>${formatTime(span.low)} to ${formatTime(span.high)}. ${describeSample(run)}</p></header>
<main>
${SECTIONS.map((section) => draw(section, run))}</main>
<footer>One run of lifecourse ${record.version}, with seed ${record.seed}. Its figures carry sampling error: another seed
gives slightly different ones, and the smaller the sample, the more they differ.</footer>
</body>
</html>
`.source;
}
