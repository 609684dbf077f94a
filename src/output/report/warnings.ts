import { html, type Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import type { RunRecord } from "../run-record.js";

export const warnings = {
  title: "Warnings",
  blocks: ({ record }: { record: Pick<RunRecord, "warnings"> }): Markup[] =>
    record.warnings.map((warning) => html`<p class="warning">${warning}</p>`),
} satisfies Section<{ record: RunRecord }>;
