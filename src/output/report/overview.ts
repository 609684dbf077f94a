import { html } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { headlines } from "../headlines.js";

export const overview: Section = {
  title: "At a glance",
  blocks(run) {
    const items = headlines(run).map(
      ({ label, figure, detail }) => html`<div><dt>${label}</dt><dd><b>${figure}</b>${detail}</dd></div>`,
    );
    return items.length === 0 ? [] : [html`<dl class="headlines">${items}</dl>`];
  },
};
