// How a job refers to a user's processes: by name and hash, and never by path.
import { randomUUID } from "node:crypto";
import type { Process } from "../processes/user/types.js";
import type { ModuleHash, UserCode } from "./job.js";

const identities = new WeakMap<Process, string>();

/** An object has no file to hash, and two of one name may differ, so each gets a mark of its own. */
function identityOf(process: Process): string {
  if (!identities.has(process)) identities.set(process, randomUUID());
  return identities.get(process) as string;
}

/** In the order in which the processes are set up, which can change a result. */
export function hashesOf({ processes = [], modules = [] }: UserCode): ModuleHash[] {
  return processes.map((process) => ({
    name: process.name,
    sha256: modules.find(({ name }) => name === process.name)?.sha256 ?? identityOf(process),
  }));
}

/** Those of `needed` that `held` lacks, or has with another hash. */
export function lacking(needed: readonly ModuleHash[] = [], held: readonly ModuleHash[] = []): ModuleHash[] {
  return needed.filter(({ name, sha256 }) => !held.some((one) => one.name === name && one.sha256 === sha256));
}

/** Why a worker with the modules `held` cannot run jobs that need `needed`. Empty if it can. */
export function describeLack(needed?: readonly ModuleHash[], held?: readonly ModuleHash[]): string {
  const short = (hash: string): string => hash.slice(0, 12);
  return lacking(needed, held)
    .map(({ name, sha256 }) => {
      const other = held?.find((one) => one.name === name);
      return other
        ? `its module of the process "${name}" has the hash ${short(other.sha256)}, and the jobs need ${short(sha256)}`
        : `it lacks the module of the process "${name}" (hash ${short(sha256)})`;
    })
    .join("; ");
}
