import { parse } from "node:path";
import { z } from "zod";
import { DEFAULT_MODEL } from "../models/registry.js";
import { condense } from "../tables/condense.js";
import { Findings, InputError } from "../tables/problems.js";
import { absolutePath, lastingName, sha256 } from "./files.js";
import { inputReader } from "./input-reader.js";
import { checkFormat, modelOf, readLayers } from "./layers.js";
import { applyOverride, assign, flagOrigin, merge } from "./merge.js";
import { annotate, fileNodes, type Node, plain } from "./nodes.js";
import { FORMAT, type LoadOptions, type Scenario } from "./scenario.js";
import { schemaProblems } from "./schema-problems.js";

/** The keys that every model's scenarios have. */
const commonKeys = {
  format: z.literal(FORMAT).default(FORMAT),
  model: z.string().default(DEFAULT_MODEL),
  name: z.union([z.string().min(1), z.number()]).optional(),
  description: z.string().optional(),
  extends: z.string().optional(),
  seed: z.union([z.number(), z.string().min(1)]).default(1),
};

/**
 * Reads a scenario from a path, a shipped name or an object, whose paths are relative to the working directory.
 * Rejects with one InputError that holds every problem in it and in its tables.
 */
export async function loadScenario(pathOrName: string | object, options: LoadOptions = {}): Promise<Scenario> {
  const findings = new Findings();
  const layers = await readLayers(pathOrName, findings);
  const model = await modelOf(layers);
  const root = layers.reduceRight<Node | undefined>(
    (below, layer) => merge(below, layer.root, model, findings),
    undefined,
  ) as Node;
  (root.value as Map<string, Node>).delete("extends");
  const bare = (): Record<string, unknown> => plain(root) as Record<string, unknown>;

  for (const text of options.set ?? []) applyOverride(root, text, model, findings);
  for (const flag of ["seed", "size"] as const) {
    const value = options[flag];
    if (value === undefined) continue;
    const path = flag === "seed" ? [flag] : model.sizeKey(bare());
    assign(root, path, annotate(value, flagOrigin(`--${flag} ${value}`)), model, findings);
  }
  checkFormat(root);
  for (const node of fileNodes(root, model)) node.value = lastingName(absolutePath(node.value, node.folder));

  const schema = z.strictObject({ ...commonKeys, ...model.keys });
  const given = bare();
  for (const problem of schemaProblems(schema, given, root)) findings.errors.push(problem);
  const hashes = new Map(layers.flatMap(({ file }) => (file ? [[lastingName(file.path), sha256(file.bytes)]] : [])));
  const inputs = await model.load(given, inputReader(root, findings, hashes));
  if (inputs === undefined || findings.errors.length > 0) throw new InputError(condense(findings.errors));

  // The default size depends on the population's table, so the schema cannot fill it in.
  assign(root, model.sizeKey(given), annotate(inputs.size, root), model, findings);
  const settings = schema.parse(bare());
  const stem = layers[0].file ? parse(layers[0].file.path).name : "scenario";
  return {
    name: String(settings.name ?? stem),
    stem,
    model: settings.model,
    seed: settings.seed,
    settings,
    files: [...hashes].map(([file, sha256]) => ({ file, sha256 })),
    inputs,
    weight: model.weightOf?.(inputs) ?? 1,
    warnings: condense(findings.warnings),
    notes: condense(findings.notes),
  };
}
