import { html, type Markup } from "./html.js";

/** A table of figures. The first cell of a row names it. */
export function figuresTable(heads: readonly string[], rows: readonly (readonly string[])[]): Markup {
  const lines = rows.map(
    ([name, ...cells]) => html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`,
  );
  const top = heads.map((head) => html`<th scope="col">${head}</th>`);
  return html`<div class="figures"><table><thead><tr>${top}</tr></thead><tbody>${lines}</tbody></table></div>`;
}
