import type { Findings, Problem } from "../problems.js";

const WESTERN = "windows-1252";
const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257].map((page) => `windows-${page}`),
  ..."macintosh shift_jis gb18030 big5 euc-kr".split(" "),
];
/** Dashes, quotation marks, the ellipsis and the hard space have the same byte in every Windows code page. */
const BEYOND_PUNCTUATION = /[^\0-\x7f–—‘’“”…\u00a0]/;
/** Words of French, German and Spanish tables, which show the code page that those languages use. */
const WESTERN_WORD = /bevölkerung|männlich|jährige|(?<!\p{L})(âges?|années?|décès|años?|población)(?!\p{L})/iu;
const SAMPLE_BYTES = 1 << 16;

interface EncodingHints {
  readonly encoding?: string;
  /** Names that the text may hold. */
  readonly words?: readonly string[];
  /** How to settle the encoding, where there is no key for it. */
  readonly fix?: string;
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Some releases of Node read windows-1252 as Latin-1, which loses the en dash, unless it is streamed.
    if (decoder.encoding !== WESTERN) return decoder.decode(bytes);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** What a byte order mark says, or the zero bytes that UTF-16 has beside every digit and line end. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 1000);
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

async function decodeCodePage(
  bytes: Uint8Array,
  file: string,
  { words = [], fix }: EncodingHints,
  findings: Findings,
): Promise<string | undefined> {
  const western = decode(bytes, WESTERN);
  if (western !== undefined && !BEYOND_PUNCTUATION.test(western)) return western;
  const accented = words.filter((word) => BEYOND_PUNCTUATION.test(word)).map((word) => word.toLowerCase());
  let best = { found: 0, page: "", text: "" };
  for (const page of accented.length > 0 ? CODE_PAGES : []) {
    const text = decode(bytes, page) ?? "";
    const lower = text.toLowerCase();
    const found = accented.filter((word) => lower.includes(word)).length;
    if (found > best.found) best = { found, page, text };
  }
  if (best.found > 0) {
    findings.notes.push({ file, cause: `the file is read as ${best.page}, in which it spells the names expected` });
    return best.text;
  }

  const usual = western === undefined ? undefined : WESTERN_WORD.exec(western.slice(0, SAMPLE_BYTES))?.[0];
  if (usual !== undefined) {
    findings.notes.push({ file, cause: `the file is read as ${WESTERN}, in which it spells "${usual}"` });
    return western;
  }

  const { analyse } = await import("chardet");
  const from = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 200);
  const [likeliest] = analyse(bytes.subarray(from, from + SAMPLE_BYTES));
  // A table has few words, and a weak match is worse than the commonest code page.
  const sure = likeliest?.confidence >= 50 && !/^(ISO-8859-1|UTF|ASCII)/.test(likeliest.name);
  const detected = sure ? decode(bytes, likeliest.name) : undefined;
  const text = detected ?? western;
  if (text === undefined) return undefined;
  const at = text.search(BEYOND_PUNCTUATION);
  const example = text.slice(Math.max(0, at - 20), at).replace(/^.*[^\p{L}]/su, "") + text.slice(at, at + 20);
  findings.warnings.push({
    file,
    line: text.slice(0, at).split(/\r\n?|\n/).length,
    cause: `the file is not UTF-8 and does not say what it is; read as ${detected ? likeliest.name : WESTERN}, it has "${example.split(/[\r\n,;\t]/)[0]}" here`,
    fix: fix ?? "Name its code page, as in `encoding: windows-1252`, or save it in UTF-8.",
  });
  return text;
}

/** A file's text, with \n for every line end, or undefined once it has reported why there is none. */
export async function decodeText(
  bytes: Uint8Array,
  file: string,
  hints: EncodingHints,
  findings: Findings,
): Promise<string | undefined> {
  const refuse = (problem: Problem): undefined => void findings.errors.push({ file, ...problem });
  const encoding = markedEncoding(bytes) ?? hints.encoding;
  let text = decode(bytes, encoding ?? "utf-8");
  if (encoding !== undefined && text === undefined) {
    const fix = "Save it in UTF-8, or name its encoding: utf-16le, windows-1252, windows-1251, shift_jis and so on.";
    return refuse({ cause: `the file cannot be read as "${encoding}"`, fix: hints.fix ?? fix });
  }
  if (text === undefined && !bytes.includes(0)) text = await decodeCodePage(bytes, file, hints, findings);
  if (text === undefined || text.includes("\0")) {
    return refuse({ cause: "this is not text in UTF-8, UTF-16 or a code page", fix: "Save it as text, in UTF-8." });
  }
  // A Mac writes é as two characters, and DOS ends a file with Ctrl-Z.
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return whole.replace(/\r\r\n|\r\n?/g, "\n").normalize();
}
