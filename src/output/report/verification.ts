import type { Comparison } from "../../models/outcome.js";
import { html, type Markup } from "./html.js";
import type { Section } from "./section.js";

/** The rest of the comparisons are folded away, unless they disagree. */
const MAIN = /^(years lived$|events: )/;

const figure = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: value < 1000 ? 1 : 0 });

function table(comparisons: readonly Comparison[], limit: number): Markup {
  const rows = comparisons.map(
    ({ quantity, exact, simulated, se, z }) =>
      html`<tr${Math.abs(z) > limit && html` class="beyond"`}><th scope="row">${quantity}</th>${[exact, simulated, se].map((value) => html`<td>${figure(value)}</td>`)}<td>${z.toFixed(1)}</td></tr>\n`,
  );
  const heads = ["Quantity", "Exact", "Simulated", "Standard error", "z"].map(
    (head) => html`<th scope="col">${head}</th>`,
  );
  return html`<div class="figures"><table><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

export const verification: Section = {
  title: "Against the exact answer",
  blocks({ verification }) {
    if (!verification) return [];
    const { comparisons, limit, agrees, verdict, method } = verification;
    const isShown = ({ quantity, z }: Comparison): boolean => MAIN.test(quantity) || Math.abs(z) > limit;
    const others = comparisons.filter((one) => !isShown(one));
    return [
      html`<p${!agrees && html` class="warning"`}>${verdict}</p>`,
      table(comparisons.filter(isShown), limit),
      html`<details><summary>${others.length} more comparisons</summary>${table(others, limit)}</details>`,
      html`<p>Figures are simulated people, events and person-years, without weights. ${method}</p>`,
    ];
  },
};
