import { html } from "./html.js";
import type { Section } from "./section.js";

export const warnings: Section = {
  title: "Warnings",
  blocks: ({ record }) => record.warnings.map((warning) => html`<p class="warning">${warning}</p>`),
};
