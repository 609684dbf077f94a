import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { Store } from "../experiments/create-runner.js";
import { INDICATOR_KINDS, type JobResult } from "../experiments/job.js";
import { RESULT_TABLES } from "../experiments/table-values.js";
import { realPath } from "./destination.js";

/** The folders whose code decides a run's numbers. */
const ENGINE = ["engine", "rates", "population", "processes", "models"];

/** In a clone the code changes while the version does not, and a run kept from before would be silently wrong. */
function engineHash(): string {
  const hash = createHash("sha256");
  for (const name of ENGINE) {
    const folder = fileURLToPath(new URL(`../../dist/${name}`, import.meta.url));
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".js"));
    for (const file of files.sort()) hash.update(readFileSync(join(folder, file)));
  }
  return hash.digest("hex").slice(0, 12);
}

/** By columns, which compress far better than rows. */
const KEPT = z
  .object({
    key: z.string(),
    writer: z.string(),
    years: z.array(z.number()),
    names: z.array(z.string()),
    sexes: z.array(z.string()),
    values: z.array(z.number()),
    warnings: z.array(z.string()).readonly(),
    indicatorKinds: INDICATOR_KINDS.optional(),
    ...RESULT_TABLES,
  })
  .refine(({ years, names, sexes, values }) => [years, names, sexes].every(({ length }) => length === values.length));

/**
 * Finished runs, a file each, in a folder beside the run folder. A file gets its name only once it is whole, and the
 * same name always means the same result, so any number of commands may share the folder. Nothing here deletes a run.
 */
export class KeptRuns implements Store {
  readonly folder: string;
  /** How many results came from an earlier command. */
  reused = 0;
  /** Whether the folder is known to hold a run of this command's. */
  holdsAny = false;
  private readonly shelf: string;
  private readonly writer = randomBytes(6).toString("hex");

  constructor(out: string) {
    this.folder = `${realPath(out)}.kept`;
    this.shelf = join(this.folder, engineHash());
  }

  get(key: string): JobResult | undefined {
    try {
      const kept = KEPT.parse(JSON.parse(gunzipSync(readFileSync(this.fileOf(key))).toString()));
      if (kept.key !== key) return undefined;
      const { years, names, sexes, values, warnings, indicatorKinds, tables, yearsLived } = kept;
      const indicators = values.map((value, n) => ({ year: years[n], indicator: names[n], sex: sexes[n], value }));
      if (kept.writer !== this.writer) this.reused++;
      this.holdsAny = true;
      return {
        indicators,
        warnings,
        ...(indicatorKinds && { indicatorKinds }),
        ...(tables && { tables }),
        ...(yearsLived && { yearsLived }),
      };
    } catch {
      // Missing, edited, or torn by a power cut, which gzip's checksum shows. In each case it is run again.
      return undefined;
    }
  }

  put(key: string, { indicators, warnings, indicatorKinds, tables, yearsLived }: JobResult): void {
    const kept: z.infer<typeof KEPT> = {
      key,
      writer: this.writer,
      years: indicators.map(({ year }) => year),
      names: indicators.map(({ indicator }) => indicator),
      sexes: indicators.map(({ sex }) => sex),
      values: indicators.map(({ value }) => value),
      warnings,
      indicatorKinds,
      tables,
      yearsLived,
    };
    mkdirSync(this.shelf, { recursive: true });
    const draft = join(this.shelf, `${this.writer}.tmp`);
    try {
      writeFileSync(draft, gzipSync(JSON.stringify(kept), { level: 3 }));
      renameSync(draft, this.fileOf(key));
      this.holdsAny = true;
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  }

  private fileOf(key: string): string {
    return join(this.shelf, `${key}.json.gz`);
  }
}
