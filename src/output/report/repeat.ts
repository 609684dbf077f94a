import { html, type Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import type { RunRecord } from "../run-record.js";
import { shellWord } from "../shell-word.js";

type Recipe = Pick<RunRecord, "version" | "seed" | "command" | "inputs" | "processes">;

export const repeat = {
  title: "How to repeat this run",
  blocks({ record: { version, seed, command, inputs, processes = [] } }: { record: Recipe }): Markup[] {
    const modules = processes.map(({ name, sha256 }) => ({ file: `The module of the process ${name}`, sha256 }));
    const files = [...inputs, ...modules].map(
      ({ file, sha256 }) => html`<dt>${file}</dt><dd><code>${sha256}</code></dd>`,
    );
    return [
      html`<p>The same version (lifecourse ${version}), seed (${seed}) and input files give the same results, with any
number of threads. <code>run.json</code>, in the run folder, has every setting.</p>`,
      ...(command ? [html`<pre><code>${command.map((word) => shellWord(word)).join(" ")}</code></pre>`] : []),
      ...(files.length > 0
        ? [html`<div><h3>Input files and their SHA-256 hashes</h3><dl class="files">${files}</dl></div>`]
        : []),
    ];
  },
} satisfies Section<{ record: RunRecord }>;
