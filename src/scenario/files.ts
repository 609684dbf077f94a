import { createHash } from "node:crypto";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { suggest } from "../tables/nearest.js";
import type { Problem } from "../tables/problems.js";

const PACKAGE = fileURLToPath(new URL("../../", import.meta.url));
const SHIPPED = "lifecourse:";

export function absolutePath(name: string, folder: string): string {
  return name.startsWith(SHIPPED) ? join(PACKAGE, name.slice(SHIPPED.length)) : resolve(folder, name);
}

/** A name for the file that holds from any working directory, and for a shipped file on any machine. */
export function lastingName(path: string): string {
  const parts = relative(PACKAGE, path).split(sep);
  return parts.length > 1 && ["rates", "scenarios"].includes(parts[0]) ? SHIPPED + parts.join("/") : path;
}

/** The file's name in a message. */
export function shownName(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" || near.startsWith("..") || isAbsolute(near) ? path : near;
}

export function shippedPath(name: string): string {
  return join(PACKAGE, "scenarios", `${name}.yaml`);
}

export async function shippedNames(): Promise<string[]> {
  const files = await readdir(join(PACKAGE, "scenarios"));
  return files.flatMap((file) => (file.endsWith(".yaml") ? basename(file, ".yaml") : [])).sort();
}

export async function isFile(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  return found !== undefined && !found.isDirectory();
}

export function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** A file's bytes, or why they cannot be had. */
export async function readBytes(path: string): Promise<Uint8Array | Problem> {
  try {
    return await readFile(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const name = shownName(path);
    if (code === "EISDIR") return { cause: `${name} is a folder`, fix: "Name a file in it." };
    if (code !== "ENOENT" && code !== "ENOTDIR") {
      return { cause: `cannot read ${name}: ${message}`, fix: "Check the file and its permissions." };
    }
    const beside = await readdir(dirname(path)).catch(() => []);
    const hint = suggest(basename(path), beside);
    const rule = "A path is relative to the file that names it, or with --set to the working directory.";
    return {
      cause: `there is no file ${name}`,
      fix: hint.endsWith("?") ? `${hint} ${rule}` : `Check the path. ${rule}`,
    };
  }
}
