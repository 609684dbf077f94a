import type { Markup } from "../../charts/html.js";
import type { RunRecord } from "../run-record.js";
import { type DrawnSection, framedPage } from "./frame.js";
import { repeat } from "./repeat.js";
import { warnings } from "./warnings.js";

/** An experiment's own sections, between its warnings and how to repeat it. */
export function experimentPage(
  { title, subtitle = "" }: { readonly title: string; readonly subtitle?: string },
  sections: readonly DrawnSection[],
  record: Pick<RunRecord, "version" | "seed" | "command" | "inputs" | "warnings">,
): Markup {
  return framedPage({
    title,
    subtitle,
    sections: [
      { title: warnings.title, blocks: warnings.blocks({ record }) },
      ...sections,
      { title: "How to repeat this experiment", blocks: repeat.blocks({ record }) },
    ],
    footer: `An experiment with lifecourse ${record.version}, from seed ${record.seed}. Its intervals allow for chance in the simulation, not for error in the rates or the model.`,
  });
}
