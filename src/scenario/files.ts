import { createHash } from "node:crypto";
import { readdir, stat } from "node:fs/promises";
import { basename, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

export { readBytes, shownName } from "../tables/files/read-bytes.js";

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
