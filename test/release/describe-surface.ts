// Each function lists one part of what users can rely on, as lists of names under headings.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { program } from "../../src/cli/program.js";
import * as library from "../../src/index.js";
import { MEANINGS } from "../../src/models/indicator-meanings.js";
import { MODEL_NAMES } from "../../src/models/registry.js";
import { shippedNames } from "../../src/scenario/files.js";
import { jsonSchema } from "../../src/scenario/json-schema.js";
import { lifecourse, start } from "../support/cli.js";
import { storedCopy } from "./stored.js";

const ROOT = new URL("../../", import.meta.url);

/** A method also takes each call that leaves out its last optional parameters. */
function callsOf(member) {
  const shorter = member.replace(/^(\w+\([^()]*), \w+\?: \w+\)/, "$1)");
  return shorter === member ? [member] : [member, ...callsOf(shorter)];
}

/** Every declaration that the index reaches, so that an internal type which leaks shows too. */
export function exported() {
  const found = { values: Object.keys(library), names: [], functions: [] };
  const printer = ts.createPrinter({ removeComments: true });
  const files = new Set([new URL("dist/index.d.ts", ROOT).href]);
  for (const url of files) {
    const text = readFileSync(new URL(url), "utf8");
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      files.add(new URL(fileName.replace(/js$/, "d.ts"), url).href);
    }
    const file = ts.createSourceFile(url, text, ts.ScriptTarget.Latest);
    const show = (node) =>
      printer
        .printNode(ts.EmitHint.Unspecified, node, file)
        .replace(/\s+/g, " ")
        .replace(/^(export|declare| )+|;$/g, "");
    for (const node of file.statements) {
      if (ts.isExportDeclaration(node)) found.names.push(...node.exportClause.elements.map(({ name }) => name.text));
      else if (node.members) found[show(node).split(" {")[0]] = node.members.flatMap((member) => callsOf(show(member)));
      else if (ts.isTypeAliasDeclaration(node)) found[`type ${node.name.text}`] = [show(node.type)];
      else if (!ts.isImportDeclaration(node)) found.functions.push(show(node));
    }
  }
  return found;
}

export async function commands() {
  const help = (...words) =>
    new Promise((resolve) => program([]).parse([...words, "--help"], {}, (_error, _flags, text) => resolve(text)));
  const found = {};
  for (const [, name, words] of (await help()).matchAll(/^ {2}lifecourse (\S+)((?: [<[]\S+)*)/gm)) {
    const flags = [...(await help(name)).matchAll(/^ +(?:(-\w), )?(--[\w-]+)/gm)].flatMap((match) => match.slice(1));
    found[name] = [...words.split(" "), ...flags].filter(Boolean);
  }
  return found;
}

/** With the words that a key takes, and its default, since a stored scenario that leaves a key out relies on that. */
function keysIn(schema, path = "") {
  const below = (key) => (path ? `${path}.${key}` : key);
  const isLeaf = schema.default !== undefined && JSON.stringify(schema.default) !== "{}";
  return [
    ...(isLeaf ? [`${path} = ${JSON.stringify(schema.default)}`] : []),
    ...(schema.enum ?? [schema.const]).flatMap((word) => (typeof word === "string" ? `${path} takes ${word}` : [])),
    ...(schema.$ref ? [`${path} takes a ${schema.$ref.split("/").at(-1)}`.trim()] : []),
    ...(schema.anyOf ?? []).flatMap((branch) => keysIn(branch, path)),
    ...[schema.items, schema.additionalProperties].flatMap((item) => (item ? keysIn(item, below("*")) : [])),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, value]) => [below(key), ...keysIn(value, below(key))]),
  ];
}

export async function keys() {
  const found = {};
  for (const model of MODEL_NAMES) {
    const schema = await jsonSchema(model);
    found[model] = keysIn(schema);
    for (const [name, shape] of Object.entries(schema.definitions)) {
      // The items of a list of sources are sources again.
      found[`a ${name}`] = keysIn(shape).filter((key) => !key.startsWith("*"));
    }
  }
  return found;
}

/** What a stored scenario can name: shipped scenarios and tables, and the states and named entries that it overrides. */
export async function shipped() {
  const tables = ["rates", "scenarios"].flatMap((folder) =>
    readdirSync(fileURLToPath(new URL(folder, ROOT))).flatMap((file) =>
      file.endsWith(".csv") ? `${folder}/${file}` : [],
    ),
  );
  const found = { scenarios: await shippedNames(), tables };
  for (const name of ["senegal", "cohort", "kinship", "mafe-slides"]) {
    const { settings } = await library.loadScenario(name);
    found[name] = [
      ...Object.entries(settings.states).flatMap(([key, states]) =>
        states.map((state) => `states.${key} has ${state}`),
      ),
      ...["rates", "adjust", "atAge", "align"].flatMap((key) =>
        Object.keys(settings[key] ?? {}).map((entry) => `${key}.${entry}`),
      ),
    ];
  }
  return found;
}

const EXPERIMENT = "plain.yaml --threads 1 --no-report";
const VARY = "--vary adjust.fewer.multiply=0.5..1.5";
/** By the folder that each writes. */
const WRITERS = {
  lifecourse: "run society.yaml --episodes --no-report",
  communities: "run society.yaml --set communities=2 --events none --no-report",
  replicates: "run plain.yaml --replicates 2 --verify --events parquet --threads 1",
  circular: "run circular.yaml --no-report",
  remittances: "run remittances.yaml --no-report",
  "dynamic-choice": "run dynamic-choice.yaml --no-report",
  expect: "expect plain.yaml",
  compare: `compare ${EXPERIMENT} --with maxAge=90 --replicates 2`,
  sweep: `sweep ${EXPERIMENT} ${VARY}:2 --replicates 2`,
  morris: `sensitivity ${EXPERIMENT} ${VARY} --measure population@2010 --samples 4`,
  sobol: `sensitivity ${EXPERIMENT} ${VARY} --measure population@2010 --samples 8 --method sobol`,
  calibrate: `calibrate ${EXPERIMENT} ${VARY} --targets targets.csv --budget 30 --replicates 2`,
  fit: "fit dynamic-choice.yaml --panel dynamic-choice/panel.csv --vary home_bias --threads 1",
};
const PRINTERS = { rates: "rates births.csv --kind birth", estimate: "estimate episodes.csv" };

export async function output() {
  const cwd = storedCopy();
  const commands = Object.entries(WRITERS).map(([name, command]) => `${command} --out ${name}`.split(" "));
  // One process does them all, since starting takes longer than these runs.
  const script = `import { program } from ${JSON.stringify(new URL("dist/cli/program.js", ROOT))};
    for (const words of ${JSON.stringify(commands)}) await program(words).parseAsync();`;
  const { code, stderr } = await start(process.execPath, ["--input-type=module", "--eval", script], cwd).ended;
  if (code !== 0) throw new Error(stderr);
  const header = (text) => text.split(/\r?\n/, 1)[0].split(",");
  const found = { indicators: [...MEANINGS.keys()] };
  for (const name of Object.keys(WRITERS)) {
    for (const file of readdirSync(join(cwd, name)).sort()) {
      const text = readFileSync(join(cwd, name, file), "utf8");
      const names = file.endsWith(".json") ? Object.keys(JSON.parse(text)) : file.endsWith(".csv") ? header(text) : [];
      found[`${name}/${file}`] = names;
    }
  }
  for (const [name, command] of Object.entries(PRINTERS))
    found[name] = header((await lifecourse(command.split(" "), cwd)).stdout);
  return found;
}
