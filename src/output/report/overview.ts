import { html } from "../../charts/html.js";
import type { Headline } from "../../models/reported-run.js";
import type { DrawnSection } from "./frame.js";

export function overview(headlines: readonly Headline[]): DrawnSection {
  const items = headlines.map(
    ({ label, figure, detail }) => html`<div><dt>${label}</dt><dd><b>${figure}</b>${detail}</dd></div>`,
  );
  return { title: "At a glance", blocks: items.length === 0 ? [] : [html`<dl class="headlines">${items}</dl>`] };
}
