import { crc32, createInflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { CHUNK_BYTES, type Content, chunksOf, refuse, unpackedBy } from "./content.js";

const [STORED, DEFLATED] = [0, 8];
const END_MARK = Buffer.from("PK\x05\x06", "latin1");
const END_RECORD_BYTES = 22;

export interface ZipMember {
  /** Its path in the archive, with no slash at the start. */
  readonly name: string;
  /** In bytes, once it is unpacked. Reading never gives more. */
  readonly size: number;
  readonly content: Content;
}

/** Refuses a zip file, or a workbook, whose bytes or XML make no sense. */
export function refuseDamaged(file: string): never {
  return refuse({
    file,
    cause: "this is a zip file, but not a sound .xlsx workbook or archive: it is damaged or cut short",
    fix: "Download it again, or save the table as .xlsx or CSV.",
  });
}

/** Some web servers add a line or a page after the archive's last record. */
function withoutTrailer(zip: Buffer): Buffer {
  const end = zip.lastIndexOf(END_MARK);
  return zip.subarray(0, end + END_RECORD_BYTES + zip.readUInt16LE(end + END_RECORD_BYTES - 2));
}

function contentOf(zip: Buffer, archive: yauzl.ZipFile, entry: yauzl.Entry, file: string): Content {
  return async function* () {
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      const cause = "this zip file has a password, or is packed by an unusual method";
      refuse({ file, cause, fix: "Unpack it, and name the table inside." });
    }
    let [size, checksum] = [0, 0];
    try {
      const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = zip.subarray(fileDataStart, fileDataStart + entry.compressedSize);
      const chunks =
        entry.compressionMethod === STORED
          ? chunksOf(packed)
          : unpackedBy(createInflateRaw({ chunkSize: CHUNK_BYTES }), packed);
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > entry.uncompressedSize) break;
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch {
      refuseDamaged(file);
    }
    if (size !== entry.uncompressedSize || checksum !== entry.crc32) refuseDamaged(file);
  };
}

/** The files in a zip archive. None is unpacked until it is read, and then it is held to its size and checksum. */
export async function openZip(bytes: Uint8Array, file: string): Promise<ZipMember[]> {
  const members: ZipMember[] = [];
  try {
    const zip = withoutTrailer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    // The library's own decoding refuses a name that begins with a slash, which some workbooks have.
    const archive = await yauzl.fromBufferPromise(zip, { decodeStrings: false });
    for await (const entry of archive.eachEntry()) {
      const path = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      const content = contentOf(zip, archive, entry, file);
      if (!path.endsWith("/")) members.push({ name: path.replace(/^\//, ""), size: entry.uncompressedSize, content });
    }
  } catch {
    refuseDamaged(file);
  }
  return members;
}
