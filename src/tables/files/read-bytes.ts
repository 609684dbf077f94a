import { createReadStream } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, relative } from "node:path";
import { KEEP_LESS, MAX_FILE_BYTES, megabytes } from "../limits.js";
import { suggest } from "../nearest.js";
import type { Problem } from "../problems.js";

/** The file's name in a message. */
export function shownName(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" || near.startsWith("..") || isAbsolute(near) ? path : near;
}

/** A pipe has no size until it ends. Undefined if it goes on past the limit. */
async function drain(path: string, limit: number): Promise<Uint8Array | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A file's bytes, or why they cannot be had. */
export async function readBytes(path: string, limit = MAX_FILE_BYTES): Promise<Uint8Array | Problem> {
  try {
    const found = await stat(path);
    const bytes = found.size > limit ? undefined : found.isFile() ? await readFile(path) : await drain(path, limit);
    return (
      bytes ?? {
        cause: `${shownName(path)} is larger than ${megabytes(limit)}, which is the limit`,
        fix:
          limit === MAX_FILE_BYTES
            ? `${KEEP_LESS}. Or, if it has a column of places, compress it with gzip and choose one with \`where\`.`
            : "Put large tables in files of their own.",
      }
    );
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
