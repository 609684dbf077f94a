import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const readProjectFile = (path: string) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");

const docs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
/** Each page's text, by its path from the root. */
export const PAGES = new Map(
  ["README.md", ...docs.map((name) => `docs/${name}`)].map((path) => [path, readProjectFile(path)]),
);

export interface Block {
  page: string;
  line: number;
  /** The `##` heading above it. */
  section: string;
  language: string;
  text: string;
  /** The file that the paragraph before it tells the reader to save it as. */
  saveAs?: string;
}

const FENCED = /^```(\w*)\n([\s\S]*?)^```$/gm;
const INDENTED_COMMANDS = /(?<=\n\n)( {4}(?:lifecourse|npm|npx|node) .*\n(?: {4}.*\n)*)/g;

export const withoutBlocks = (text: string) => text.replace(FENCED, "");

export function blocksOf(page: string): Block[] {
  const whole = PAGES.get(page);
  const found = whole.matchAll(new RegExp(`${FENCED.source}|${INDENTED_COMMANDS.source}`, "gm"));
  return Array.from(found, ({ 1: language, 2: text, 3: commands, index }) => {
    const before = whole.slice(0, index);
    const paragraph = before.trimEnd().split("\n\n").at(-1);
    return {
      page,
      line: before.split("\n").length,
      section: before.match(/(?<=^## ).*/gm)?.at(-1) ?? "",
      language: commands ? "sh" : language || "text",
      text: commands ?? text,
      saveAs: /save (?:this|it)[^.`]* as `([^`]+)`/i.exec(paragraph)?.[1],
    };
  });
}

/** A shell block's commands, each on one line and without its comment. */
export function commandsOf({ text }: Block) {
  const lines = text.replace(/ *\\\n */g, " ").split("\n");
  return lines.map((line) => line.replace(/(^|\s)#.*/, "").trim()).filter(Boolean);
}

/** A command's words without their quotes, and the file that takes its output. */
export function wordsOf(command: string) {
  const [, run, into] = /^(.*?)(?: > (\S+)| &)?$/.exec(command.replace(/^(npx|exec) (?=lifecourse)/, ""));
  const words = run.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g).map((word) => word.replace(/(['"])(.*?)\1/g, "$2"));
  return { words, into };
}
