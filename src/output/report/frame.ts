import { html, type Markup } from "../../charts/html.js";
import { SCRIPT, SCRIPT_HASH } from "./script.js";
import { STYLE } from "./style.js";

export interface DrawnSection {
  readonly title: string;
  /** Its place in the page, where a user's text in the title could make it the same as another's. */
  readonly id?: string;
  /** Figures, or other blocks. The page leaves out a section that has none. */
  readonly blocks: readonly Markup[];
}

interface Page {
  readonly title: string;
  readonly subtitle: string;
  /** It comes before the list of contents, and is not in it. */
  readonly opening?: DrawnSection;
  readonly sections: readonly DrawnSection[];
  readonly footer: string;
}

const anchor = ({ title, id }: DrawnSection): string => id ?? title.toLowerCase().replace(/\W+/g, "-");

function part(section: DrawnSection): Markup {
  const { title, blocks } = section;
  return html`<section id="${anchor(section)}"><h2>${title}</h2><div class="blocks">${blocks}</div></section>\n`;
}

/** The whole of a `report.html`, which needs no other file and no network. */
export function framedPage({ title, subtitle, opening, sections, footer }: Page): Markup {
  const shown = sections.filter(({ blocks }) => blocks.length > 0);
  const links = shown.map((section) => html`<li><a href="#${anchor(section)}">${section.title}</a></li>`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '${SCRIPT_HASH}'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${title}</h1><p>${subtitle}</p></header>
<main>
${opening !== undefined && opening.blocks.length > 0 && part(opening)}<nav aria-label="Contents"><ul>${links}</ul></nav>
${shown.map(part)}</main>
<footer>${footer}</footer>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
