import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readTargets, TARGETS_TABLE } from "../../src/experiments/calibration/targets.js";
import { logLikelihoods, profilesOf } from "../../src/models/dynamic-choice/estimation/likelihood.js";
import { readPanel } from "../../src/models/dynamic-choice/estimation/read-panel.js";
import { Findings } from "../../src/tables/problems.js";
import { fileRequest } from "../../src/tables/read-file.js";
import { readTable } from "../../src/tables/read-table.js";
import { smallCorridor } from "../support/corridor.js";
import { estimateFrom } from "../support/estimating.js";
import { readTableFile } from "../support/layouts.js";
import { scratchFolder } from "../support/scratch.js";
import { xlsx } from "../support/xlsx.js";
import { attempt, fuzz } from "./campaign.js";
import { damageBytes, damageTable } from "./damage.js";
import { checkAndRun } from "./scenarios.js";
import { EPISODES, PANEL, PUBLISHED, TARGETS } from "./tables.js";

/** A published file, and a scenario that takes it under `key`. */
function withScenario({ name, key, options, beside }, content) {
  const part = { file: name, ...options };
  const source = beside?.["men.csv"] ? [part, "men.csv"] : part;
  const [block, below] = key.split(".");
  const scenario = {
    ...{ start: 2000, end: 2004, maxPeople: 2000, states: { marital: ["NM", "M", "D", "W"], region: ["A", "B"] } },
    population: { cohort: { size: 10 } },
    [block]: below ? { [below]: source, ...(below === "table" && { size: 10 }) } : source,
  };
  return { ...beside, [name]: content, "scenario.yaml": JSON.stringify(scenario) };
}

/** As `lifecourse rates`, which does not know what the table is for, and then as a scenario. */
async function convertAndRun(input, path) {
  const findings = new Findings();
  const { name, options } = PUBLISHED[input.edits[0]];
  const converted = await readTableFile(path(name), "unknown", { where: options?.where }, findings);
  return { converted, findings, ...(await checkAndRun(input, path)) };
}

async function estimate({ edits, flags }, path) {
  const { rows, observed, warnings, notes } = await estimateFrom(path("a.csv"), {
    ...EPISODES[edits[0]].flags,
    ...flags,
  });
  return { rows, observed, warnings, notes };
}

async function targets(_, path) {
  const findings = new Findings();
  const read = await readTable(fileRequest(path("a.csv"), TARGETS_TABLE, {}, findings), findings);
  findings.throwErrors();
  return { targets: readTargets(read, findings), findings };
}

const corridor = smallCorridor({ lastAge: 21 });

async function panel(_, path) {
  const findings = new Findings();
  const profiles = profilesOf(await readPanel(path("a.csv"), corridor, findings));
  // `fit` names the households that have no chance at all.
  return { findings, chances: profiles.flatMap(logLikelihoods(corridor)).map(Math.exp) };
}

test("the tables are read before they are damaged", async () => {
  const cases = [
    ...Object.entries(PUBLISHED).map(([name, one]) => [name, withScenario(one, one.text), convertAndRun]),
    ...Object.entries(EPISODES).map(([name, { text }]) => [name, { "a.csv": text }, estimate]),
    ["targets", { "a.csv": TARGETS }, targets],
    ["panel", { "a.csv": PANEL }, panel],
  ];
  for (const [name, files, read] of cases) {
    expect.soft(await attempt({ files, edits: [name] }, read, scratchFolder()), name).toEqual({ outcome: "read" });
  }
});

fuzz(
  "published layouts",
  60,
  (pick) => {
    const edits = [pick(Object.keys(PUBLISHED))];
    const one = PUBLISHED[edits[0]];
    return { edits, files: withScenario(one, damageTable(one.text, pick, edits)) };
  },
  convertAndRun,
);

const XML_EDITS: [RegExp, string[]][] = [
  [/ r="\w+"/g, [' r="A0"', ' r="ZZZZZZ1"', ' r="A99999999"', ' r="99999999"', ' r=""', ' r="A1"', ""]],
  [/<v>[^<]*/g, ["<v>", "<v>1e999", "<v>x", "<v>-1"]],
  [/(?<=<c r="\w+")( t="\w+")?/g, [..."s b e d n str other".split(" ").map((type) => ` t="${type}"`), ' s="9"']],
  [/<sheetData>/g, ['<dimension ref="A1:XFD1048576"/><sheetData>', '<dimension ref="x"/><sheetData>', ""]],
  [/<[^>]+>/g, ["", "<", "&x;"]],
];

function damageXml(book: Uint8Array, pick, edits): Uint8Array {
  const parts = unzipSync(book);
  const name = pick([pick(Object.keys(parts)), "xl/s0.xml"]);
  const [pattern, others] = pick(XML_EDITS);
  const xml = strFromU8(parts[name]);
  const [found, other] = [pick([...xml.matchAll(pattern)]), pick(others)];
  edits.push(name, found?.[0], other);
  if (found) parts[name] = strToU8(xml.slice(0, found.index) + other + xml.slice(found.index + found[0].length));
  else delete parts[name];
  return zipSync(parts);
}

fuzz(
  "workbooks",
  20,
  (pick) => {
    const edits = [pick(["un sheet", "plain", "un bulk"])];
    const one = PUBLISHED[edits[0]];
    const level = pick(["cells", "xml", "xml", "bytes"]);
    const text = Buffer.from(level === "cells" ? damageTable(one.text, pick, edits) : one.text).toString();
    const cellsOf = (line) =>
      line.split(/,(?! )/).map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell.replaceAll('"', "")));
    const book = xlsx({ Data: text.split("\n").map(cellsOf) });
    const damaged = level === "cells" ? book : (level === "xml" ? damageXml : damageBytes)(book, pick, edits);
    return { edits, files: withScenario(one, damaged) };
  },
  convertAndRun,
);

fuzz(
  "episodes for `estimate`",
  80,
  (pick) => {
    const edits = [pick(Object.keys(EPISODES))];
    const flags = pick([{}, { age: "5", duration: "0,1,5+" }, { age: "0+", period: "5" }, { age: "15,20,50" }]);
    return { edits, flags, files: { "a.csv": damageTable(EPISODES[edits[0]].text, pick, edits) } };
  },
  estimate,
);

for (const [what, text, read] of [
  ["targets for `calibrate`", TARGETS, targets],
  ["a panel for `fit`", PANEL, panel],
] as const) {
  fuzz(
    what,
    60,
    (pick) => {
      const edits = [];
      return { edits, files: { "a.csv": damageTable(text, pick, edits) } };
    },
    read,
  );
}
