import { parse, resolve } from "node:path";
import { memoryRefusal } from "../models/memory.js";
import { condense } from "../tables/condense.js";
import { Findings, InputError } from "../tables/problems.js";
import { keepCodes } from "./codes.js";
import { absolutePath, lastingName, sha256, shownName } from "./files.js";
import { inputReader } from "./input-reader.js";
import { schemaOf } from "./keys.js";
import { lateSeries } from "./late-series.js";
import { checkFormat, type Layer, modelOf, namedModel, readLayers } from "./layers.js";
import { applyOverride, assign, flagOrigin, merge } from "./merge.js";
import { annotate, copyOf, fileNodes, type Node, plain } from "./nodes.js";
import { importProcess, type LoadedProcess, loadProcesses } from "./process-modules.js";
import { missingProcesses, processSettings } from "./process-settings.js";
import type { LoadOptions, Scenario } from "./scenario.js";
import { outsizedNumbers, schemaProblems } from "./schema-problems.js";

/**
 * Reads a scenario from a path, a shipped name or an object, whose paths are relative to the working directory.
 * Rejects with one InputError that holds every problem in it and in its tables.
 */
export async function loadScenario(pathOrName: string | object, options: LoadOptions = {}): Promise<Scenario> {
  return (await openScenario(pathOrName))(options);
}

/**
 * For loading a scenario under many options. Each file is read once, which saves time, and keeps an edit during a
 * long experiment from reaching only its later runs.
 */
export async function openScenario(pathOrName: string | object): Promise<(options: LoadOptions) => Promise<Scenario>> {
  const early = new Findings();
  const layers = await readLayers(pathOrName, early);
  const contents = new Map<string, Uint8Array>();
  const folder = process.cwd();
  const imports = new Map<string, Promise<LoadedProcess>>();
  const importOnce = (file: string): Promise<LoadedProcess> => {
    if (!imports.has(file)) imports.set(file, importProcess(resolve(folder, file)));
    return imports.get(file) as Promise<LoadedProcess>;
  };
  return async (options) => {
    const code = await loadProcesses([...(options.processFiles ?? []), ...(options.processes ?? [])], importOnce);
    const findings = new Findings();
    for (const kind of ["errors", "warnings", "notes"] as const) {
      for (const problem of early[kind]) findings[kind].push(problem);
    }
    const copies = layers.map((layer) => ({ ...layer, root: copyOf(layer.root) }));
    return loadLayers(copies, options, { findings, contents, folder, code });
  };
}

interface LoadContext {
  readonly findings: Findings;
  /** The bytes of each table that has been read, by its path. */
  readonly contents: Map<string, Uint8Array>;
  /** The working directory when the scenario was opened. */
  readonly folder: string;
  readonly code: readonly LoadedProcess[];
}

function noProcessesError({ module }: LoadedProcess, layers: readonly Layer[]): InputError {
  const cause = `a process of your own cannot join \`model: ${namedModel(layers).name}\``;
  const fix = "Leave the process out, or use a scenario of a model that takes processes.";
  return new InputError([{ file: module && shownName(module.file), cause, fix }]);
}

async function loadLayers(
  layers: readonly Layer[],
  options: LoadOptions,
  { findings, contents, folder, code }: LoadContext,
): Promise<Scenario> {
  const model = await modelOf(layers);
  if (code.length > 0 && !model.takesProcesses) throw noProcessesError(code[0], layers);
  const root = layers.reduceRight<Node | undefined>(
    (below, layer) => merge(below, layer.root, model, findings),
    undefined,
  ) as Node;
  (root.value as Map<string, Node>).delete("extends");
  const bare = (): Record<string, unknown> => plain(root) as Record<string, unknown>;

  for (const text of options.set ?? []) applyOverride(root, text, model, findings, folder);
  for (const flag of ["seed", "size"] as const) {
    const value = options[flag];
    if (value === undefined) continue;
    const path = flag === "seed" ? [flag] : model.sizeKey(bare());
    assign(root, path, annotate(value, flagOrigin(`--${flag} ${value}`)), model, findings);
  }
  checkFormat(root);
  keepCodes(root, model);
  for (const node of fileNodes(root, model)) node.value = lastingName(absolutePath(node.value, node.folder));

  const schema = schemaOf(model);
  const given = bare();
  for (const problem of schemaProblems(schema, given, root)) findings.errors.push(problem);
  const processes = code.map(({ process }) => process);
  const modules = code.flatMap(({ module }) => module ?? []);
  if (model.takesProcesses && !options.processesMayFollow) findings.errors.push(...missingProcesses(root, processes));
  const byProcess = processSettings(root, processes, findings);
  const hashes = new Map(layers.flatMap(({ file }) => (file ? [[lastingName(file.path), sha256(file.bytes)]] : [])));
  const maxMemory = schema.shape.maxMemory.safeParse(given.maxMemory).data;
  const reader = inputReader(root, findings, hashes, contents, maxMemory);
  const loaded = await model.load(given, reader, processes);
  // A key's own bounds say more, so this speaks only where they have not.
  if (findings.errors.length === 0) for (const problem of outsizedNumbers(root)) findings.errors.push(problem);
  if (loaded === undefined || findings.errors.length > 0) throw new InputError(condense(findings.errors));
  // Absent keys stay absent, since the inputs are hashed for the keys of kept runs.
  const inputs = {
    ...loaded,
    ...(maxMemory !== undefined && { maxMemory }),
    ...(processes.length > 0 && { processes: byProcess }),
  };
  const tooLarge = memoryRefusal(model.memoryNeeded?.(inputs) ?? 0, inputs);
  if (tooLarge) {
    const fix = `${tooLarge.fix} ${model.memoryAdvice?.(inputs) ?? ""}`.trim();
    throw new InputError([{ ...reader.place(model.sizeKey(given)), ...tooLarge, fix }]);
  }

  // The default size depends on the population's table, so the schema cannot fill it in.
  assign(root, model.sizeKey(given), annotate(inputs.size, root), model, findings);
  const settings = schema.parse({
    ...bare(),
    ...(processes.length > 0 && { processes: { ...(given.processes as object), ...byProcess } }),
  });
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
    notes: condense([...findings.notes, ...lateSeries(root, model, inputs)]),
    ...(processes.length > 0 && { processes }),
    ...(modules.length > 0 && { modules }),
  };
}
