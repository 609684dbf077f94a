import { expect, test } from "vitest";
import { stringify } from "yaml";
import { scratchFolder } from "../support/scratch.js";
import { attempt, fuzz } from "./campaign.js";
import {
  damageBytes,
  damageKeys,
  damageTable,
  INHERITED,
  otherValue,
  pathsIn,
  stretchNumbers,
  upTo,
  valueAt,
} from "./damage.js";
import { checkAndRun, SCENARIOS, tablesOf } from "./scenarios.js";

const MODELS = Object.keys(SCENARIOS);

function start(model: string, pick) {
  const base = pick(upTo(SCENARIOS[model].keys.length));
  const keys = SCENARIOS[model].keys[base];
  return { keys, files: { ...tablesOf(model, keys), "scenario.yaml": JSON.stringify(keys) }, edits: [model, base] };
}

test.each(MODELS)("%s: the scenarios run before they are damaged", async (model) => {
  for (const keys of SCENARIOS[model].keys) {
    const files = { ...tablesOf(model, keys), "scenario.yaml": stringify(keys) };
    const ran = async (input, path) => (await checkAndRun(input, path)).tables.indicators[0].value;
    expect(await attempt({ files }, ran, scratchFolder())).toEqual({ outcome: "read" });
  }
});

for (const model of MODELS) {
  fuzz(
    `${model}, with wrong, extreme and missing keys`,
    model === "lifecourse" ? 30 : 20,
    (pick) => {
      const { keys, files, edits } = start(model, pick);
      files["scenario.yaml"] = pick([stringify, stringify, JSON.stringify])(
        pick([damageKeys, stretchNumbers])(keys, pick, edits),
      );
      return { files, edits };
    },
    checkAndRun,
  );
}

for (const model of MODELS.filter((model) => model !== "remittances")) {
  fuzz(
    `${model}, with damaged tables`,
    model === "dynamic-choice" ? 30 : 20,
    (pick) => {
      const { keys, files, edits } = start(model, pick);
      const name = pick(Object.keys(tablesOf(model, keys)));
      edits.push(name);
      if (name) files[name] = damageTable(files[name], pick, edits);
      return { files, edits };
    },
    checkAndRun,
  );
}

fuzz(
  "--set",
  30,
  (pick) => {
    const { keys, files, edits } = start(pick(["lifecourse", pick(MODELS)]), pick);
    const set = upTo(pick([1, 1, 2])).map(() => {
      const path = pick(pathsIn(keys));
      const value = stringify(otherValue(valueAt(keys, path), keys, pick), { collectionStyle: "flow" }).trim();
      if (pick([false, false, true])) return `${path.join(".")}=${pick(["null", JSON.stringify(valueAt(keys, path))])}`;
      const further = pick([
        `.${pick(INHERITED)}`,
        ".0",
        "[1]",
        ".-1",
        ".1e3",
        ".",
        ".per",
        ".file",
        ".2001",
        ".where.sex",
      ]);
      return `${path.join(".")}${pick(["", "", further])}=${pick([value, value, value, "null", "*a", "[", "a: b: c"])}`;
    });
    return { files, edits, set };
  },
  checkAndRun,
);

const YAML_WORDS = [
  "&a",
  "&a",
  "*a",
  "&a [*a]",
  "&b {x: *b}",
  "!!binary",
  "!!set",
  "!!str",
  "!!float",
  "!!timestamp",
  "!x",
];
const YAML_LINES = [
  "<<: *a",
  "? [a]\n: 1",
  "? *a\n: 1",
  "*a : 1",
  "---",
  "%YAML 1.1\n---",
  "~: 1",
  "{}: 1",
  "# a",
  "- 1",
];

fuzz(
  "YAML text, with anchors, aliases and tags",
  30,
  (pick) => {
    const { keys, files, edits } = start(pick(["lifecourse", pick(MODELS)]), pick);
    const lines = stringify(keys).split("\n");
    for (let left = pick([0, 1, 1, 1, 2]); left > 0; left--) {
      const at = pick(upTo(lines.length));
      const word = pick(YAML_WORDS);
      const [before, instead] = [lines[at].replace(/:( |$)/, `: ${word} `), lines[at].replace(/:.*/, `: ${word}`)];
      lines[at] = pick([
        before,
        before,
        lines[at].replace(/:( |$)/, ": &a "),
        instead,
        `${pick(YAML_LINES)}\n${lines[at]}`,
        lines[at].slice(2),
        "",
      ]);
      edits.push(lines[at]);
    }
    files["scenario.yaml"] = edits.length > 2 ? lines.join("\n") : damageBytes(lines.join("\n"), pick, edits);
    return { files, edits };
  },
  checkAndRun,
);

fuzz(
  "chains and circles of `extends`",
  20,
  (pick) => {
    const { keys, files, edits } = start(pick(MODELS), pick);
    files["base.yaml"] = files["scenario.yaml"];
    const odd = ["scenario.yaml", "a.yaml", ".", "", "..", "none", "lifecourse:", "\0", 1, ["base.yaml"], null];
    for (const [name, below] of [
      ["scenario.yaml", "a.yaml"],
      ["a.yaml", "base.yaml"],
    ]) {
      const key = pick(Object.keys(keys));
      const changes = pick([{}, damageKeys({ [key]: keys[key] }, pick, []), { model: pick([...MODELS, {}, []]) }, {}]);
      files[name] = stringify({ extends: pick([below, below, below, pick(odd)]), ...changes });
      edits.push(files[name]);
    }
    return { files, edits };
  },
  checkAndRun,
);
