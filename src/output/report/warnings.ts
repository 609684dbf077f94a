import type { RunRecord } from "../run-record.js";
import { html, type Markup } from "./html.js";
import type { Section } from "./section.js";

export const warnings = {
  title: "Warnings",
  blocks: ({ record }: { record: Pick<RunRecord, "warnings"> }): Markup[] =>
    record.warnings.map((warning) => html`<p class="warning">${warning}</p>`),
} satisfies Section;
