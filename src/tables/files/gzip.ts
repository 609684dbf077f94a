import { createGunzip } from "node:zlib";
import { InputError } from "../problems.js";
import { CHUNK_BYTES, type Content, refuse, unpackedBy } from "./content.js";

/** What a gzip file holds. Reading it refuses a file that is damaged or cut short. */
export function gunzipped(content: Content, file: string): Content {
  return async function* () {
    try {
      yield* unpackedBy(createGunzip({ chunkSize: CHUNK_BYTES }), content);
    } catch (error) {
      if (error instanceof InputError) throw error;
      refuse({ file, cause: "this gzip file is damaged or cut short", fix: "Download it again." });
    }
  };
}
