// Does with a page's blocks what a reader would, from top to bottom in one folder.
import { type ChildProcess, fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { program } from "../../src/cli/program.js";
import { start } from "../support/cli.js";
import { hasSharedData, sharedData } from "../support/shared.js";
import { BASES, NOT_RUN, OWN_FILES, PUBLISHED_FILES, SAMPLES } from "./exceptions.js";
import { type Block, commandsOf, ROOT, readProjectFile, wordsOf } from "./pages.js";

const works = (name: string, ...args: string[]) => spawnSync(name, args).status === 0;
const PUBLISHED_DATA = "published data";
let python: string | undefined;
let rPackages: string[] | undefined;

/** What the block needs that this machine lacks. */
function lackOf({ language, text }: Block) {
  if (!hasSharedData && Object.keys(PUBLISHED_FILES).some((name) => mentions(text, name))) return PUBLISHED_DATA;
  if (language === "python") {
    python ??= ["python3", "/usr/bin/python3", "python"].find((name) => works(name, "-c", "import pandas")) ?? "";
    if (!python) return "pandas";
  }
  if (language !== "r") return undefined;
  rPackages ??= String(spawnSync("Rscript", ["-e", "cat(.packages(TRUE))"]).stdout).split(" ");
  const wanted = ["base", ...(text.match(/(?<=library\()\w+/g) ?? [])];
  return wanted.filter((name) => !rPackages.includes(name)).map((name) => `R's ${name}`)[0];
}

export const sampleOf = ({ page, text }: Block) => SAMPLES.find((one) => one.page === page && text.includes(one.has));

const mentions = (text: string, file: string) => text.split(/[^\w./-]+/).includes(file);

async function withoutTypes(text: string) {
  const { default: ts } = await import("typescript");
  return ts.transpile(text, { target: ts.ScriptTarget.ESNext });
}

/** For runs this small, inlining and frequent collection cost more than they save. */
const SHORT_RUNS = ["--no-turbo-inlining", "--single-threaded-gc", "--min-semi-space-size=64"];

let commandLine: ChildProcess | undefined;
afterAll(() => void commandLine?.kill("SIGKILL"));

async function lifecourse(args: string[], cwd: string) {
  commandLine ??= fork(fileURLToPath(new URL("many-commands.mjs", import.meta.url)), {
    execArgv: SHORT_RUNS,
    silent: true,
  });
  commandLine.send({ args, cwd });
  const ended = new AbortController();
  const giveUp = () => {
    commandLine = undefined;
    ended.abort(new Error(`The command line ended during: ${args.join(" ")}`));
  };
  const child = commandLine.once("exit", giveUp);
  const [result] = await once(child, "message", { signal: ended.signal });
  child.off("exit", giveUp);
  return result;
}

/** Rejects as the command line would, but does not start the command. */
export async function parseOnly(args: string[]) {
  const parsed = new Error("The flags are valid.");
  const stopped = async () =>
    program(args)
      .middleware(() => {
        throw parsed;
      })
      .parseAsync();
  await stopped().catch((error) => (error === parsed ? undefined : Promise.reject(error)));
}

/** Flags to add to a command, text in it to swap for other text, and the exit code that it then has. */
export type Shrink = (command: string) => { add: string; swap?: string[]; code?: number } | undefined;

class Desk {
  readonly folder = mkdtempSync(join(tmpdir(), "lifecourse-"));
  /** By the latest block that ran. */
  private printed = "";
  /** A block of R or Python goes on from those before it. */
  private readonly scripts = { r: "", python: "" };

  constructor(private readonly shrink: Shrink) {
    mkdirSync(join(this.folder, "node_modules"));
    symlinkSync(ROOT, join(this.folder, "node_modules", "lifecourse"), "junction");
  }

  async follow(block: Block) {
    const { language, text, saveAs } = block;
    this.supplyFiles(text);
    if (saveAs) this.save(saveAs, text);
    const sample = sampleOf(block);
    if (sample?.saveAs) return this.save(sample.saveAs, text);
    if (sample?.extractOf) return this.expectLines(text, readFileSync(join(this.folder, sample.extractOf), "utf8"));
    if (language === "text") return this.expectLines(text, this.printed);

    this.printed = "";
    if (language === "sh") for (const command of commandsOf(block)) await this.type(command);
    else if (language === "yaml") await this.load(block);
    else if (language === "js" || language === "ts") {
      if (!saveAs) await this.node([this.save("example.mjs", language === "ts" ? await withoutTypes(text) : text)]);
    } else if (language === "r" || language === "python") {
      this.scripts[language] += text;
      const script = this.save(`example.${language}`, this.scripts[language]);
      await this.succeeds(script, start(language === "r" ? "Rscript" : python, [script], this.folder).ended);
    } else throw new Error(`Nothing runs a block of ${language}. List it in exceptions.ts.`);
  }

  private save(name: string, text: string) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
    return name;
  }

  private supplyFiles(text: string) {
    const isWanted = ([name]: [string, string]) => mentions(text, name) && !existsSync(join(this.folder, name));
    for (const [name, content] of Object.entries(OWN_FILES).filter(isWanted)) this.save(name, content);
    for (const [name, path] of Object.entries(PUBLISHED_FILES).filter(isWanted)) {
      copyFileSync(sharedData(path), join(this.folder, name));
    }
  }

  private expectLines(extract: string, whole: string) {
    let rest = whole.split("\n").map((line) => line.trimEnd());
    for (const line of extract.split("\n").filter(Boolean)) {
      expect(rest, `The page shows\n${line}\nbut there is only\n${rest.slice(0, 60).join("\n")}\n`).toContain(line);
      rest = rest.slice(rest.indexOf(line) + 1);
    }
  }

  private async succeeds(what: string, ending: ReturnType<typeof start>["ended"], wanted = 0) {
    const { code, stdout, stderr } = await ending;
    expect(code, `${what}\n${stderr}`).toBe(wanted);
    this.printed += stdout + stderr;
    return stdout;
  }

  private node(args: string[]) {
    const offline = new URL("stand-in-fetch.mjs", import.meta.url).href;
    return this.succeeds(args.join(" "), start(process.execPath, ["--import", offline, ...args], this.folder).ended);
  }

  private async type(command: string) {
    const { words, into } = wordsOf(command);
    const [name, ...args] = words;
    if (NOT_RUN.some(({ commands }) => commands.test(command))) {
      if (name === "lifecourse") await parseOnly(args.map((word) => (word.startsWith("$") ? "1" : word)));
      const varied = args.filter((_, at) => args[at - 1] === "--vary").map((range) => `--set=${range.split("..")[0]}`);
      if (varied.length > 0) await this.succeeds(command, lifecourse(["check", args[1], ...varied], this.folder));
      if (name === "node") expect(existsSync(join(ROOT, args[0])), args[0]).toBe(true);
      if (name === "npm" && args[0] === "run")
        expect(JSON.parse(readProjectFile("package.json")).scripts).toHaveProperty(args[1]);
      return;
    }
    if (name === "node") return void (await this.node(args));
    expect(name, `Nothing runs "${command}". List it in exceptions.ts.`).toBe("lifecourse");
    const { add = "", swap: [old, smaller] = ["", ""], code = 0 } = this.shrink(command) ?? {};
    const all = [...args.map((word) => word.replace(old, smaller)), ...add.split(" ").filter(Boolean)];
    const stdout = await this.succeeds(`${command} ${add}`, lifecourse(all, this.folder), code);
    if (into) this.save(into, stdout);
  }

  /** Part of a scenario is laid over a whole one. */
  private async load({ page, text, saveAs }: Block) {
    const base = BASES.find((one) => one.page === page && text.includes(one.has));
    const below = base ? this.save("base.yaml", base.scenario) : "senegal";
    const isWhole = /^(start|extends|model):/m.test(text);
    const file = saveAs ?? this.save("example.yaml", isWhole ? text : `extends: ${below}\n${text}`);
    await this.succeeds(text, lifecourse(["check", file], this.folder));
  }
}

/** Makes a test of each block. One that this machine cannot run is skipped, with the rest of its section. */
export function testBlocks(blocks: Block[], shrink: Shrink) {
  let desk: Desk;
  const lacks = new Map<string, string>();
  beforeAll(() => {
    desk = new Desk(shrink);
    return () => rmSync(desk.folder, { recursive: true, force: true });
  });
  for (const block of blocks.filter((one) => !sampleOf(one)?.reason)) {
    test(`the ${block.language} block at line ${block.line} does what the page says`, async ({ skip, task }) => {
      const lack = lacks.get(block.section) ?? lackOf(block);
      if (lack) {
        lacks.set(block.section, lack);
        task.meta.needsSharedData ||= lack === PUBLISHED_DATA;
        skip(`it needs ${lack}`);
      }
      await desk.follow(block);
    });
  }
}
