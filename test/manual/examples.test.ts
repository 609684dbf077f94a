import { describe, expect, test } from "vitest";
import { NEEDS_SHARED_DATA } from "../support/shared.js";
import { BASES, NOT_RUN, SAMPLES, SMALLER } from "./exceptions.js";
import { blocksOf, commandsOf, PAGES, wordsOf } from "./pages.js";
import { parseOnly, sampleOf, testBlocks } from "./reader.js";

const pages = [...PAGES.keys()].filter((page) => blocksOf(page).length > 0);
const smaller = (command: string) => SMALLER.find(({ commands }) => commands.test(command));

const tutorial = blocksOf("docs/tutorial.md");
const steps = tutorial.filter(({ section }) => section !== "Offline");

describe("the tutorial, word for word", NEEDS_SHARED_DATA, () => testBlocks(steps, () => undefined));

describe("the tutorial, with its stand-in for the download", () => {
  const standIn = tutorial.find(({ section }) => section === "Offline");
  const offline = steps
    .filter(({ section, language }) => !section.startsWith("2.") && language !== "text")
    .map((block) => (block.saveAs === standIn.saveAs ? standIn : block));
  const cheaper = [
    { commands: / run /, add: "--size 5000 --set end=2025 --no-report" },
    { commands: / expect /, add: "--set end=2021" },
    { commands: / compare /, add: "--size 500 --replicates 2 --threads 1 --no-report" },
  ];
  testBlocks(offline, (command) => cheaper.find(({ commands }) => commands.test(command)));
});

test("the tutorial's commands have nothing that one shell reads differently from another", () => {
  const shell = tutorial.filter(({ language }) => language === "sh");
  expect(shell.flatMap(commandsOf).length).toBeGreaterThan(5);
  for (const { text } of shell) expect(text).toMatch(/^((npm|npx|node) [\w ./=-]+\n)+$/);
});

describe.each(pages.filter((page) => page !== "docs/tutorial.md"))("%s", (page) => {
  // These pages show a file below the commands that read it.
  const isInput = (block) => sampleOf(block)?.saveAs;
  const blocks = blocksOf(page);
  testBlocks([...blocks.filter(isInput), ...blocks.filter((block) => !isInput(block))], smaller);
});

test("every exception is still needed", () => {
  const commands = pages
    .flatMap(blocksOf)
    .filter(({ language }) => language === "sh")
    .flatMap(commandsOf);
  expect(NOT_RUN.filter((rule) => !commands.some((command) => rule.commands.test(command)))).toEqual([]);
  expect(SMALLER.filter((rule) => !commands.some((command) => smaller(command) === rule))).toEqual([]);
  const matches = ({ page, has }) => blocksOf(page).filter(({ text }) => text.includes(has)).length;
  expect([...SAMPLES, ...BASES].filter((rule) => matches(rule) !== 1)).toEqual([]);
});

test("a command with flags in running text is valid too", async () => {
  const inline = [...PAGES.values()].flatMap(
    (text) => text.match(/(?<=`)(npx )?lifecourse \w+ [^`…[]*--[^`…]+(?=`)/g) ?? [],
  );
  expect(inline.length).toBeGreaterThan(5);
  for (const command of inline) {
    const args = wordsOf(command).words.map((word) => (word === "ID" ? "1" : word));
    await expect(parseOnly(args.slice(1)), command).resolves.toBeUndefined();
  }
});

test("a command that is only parsed still fails on a wrong flag or value", async () => {
  await expect(parseOnly(["run", "cohort", "--sise", "5"])).rejects.toThrow(/sise/);
  await expect(parseOnly(["run", "cohort", "--size", "many"])).rejects.toThrow(/whole number/);
});
