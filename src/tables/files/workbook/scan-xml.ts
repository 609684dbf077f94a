import { decode, Parser } from "saxen";
import { chunksOf } from "../content.js";
import { markedEncoding } from "../decode-text.js";
import { refuseDamaged, type ZipMember } from "../zip.js";

/** Far more than a cell can hold. It bounds what the parser has to keep while it waits for a tag. */
const MAX_UNTAGGED_CHARACTERS = 1 << 22;

/** As they are written, with their prefixes and entities. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix, so that any namespace will do, the strict standard's too. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const isTrue = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

/** A workbook's text with the characters that XML cannot hold, which it writes as in _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Shows a part of a workbook to the visitor as it is unpacked, and refuses one that is not well formed. */
export async function scanXml(part: ZipMember, file: string, visitor: XmlVisitor): Promise<void> {
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let untagged = 0;
  const parser = new Parser()
    .on("openTag", (name, attributes) => {
      untagged = 0;
      visitor.open(local(name), attributes);
    })
    .on("closeTag", (name) => visitor.close?.(local(name)))
    .on("text", (text) => visitor.text?.(decode(text)))
    .on("cdata", (text) => visitor.text?.(text))
    .on("error", () => refuseDamaged(file))
    // The parser skips an attribute that it cannot read, which could turn a text's index into a number.
    .on("warn", ({ message }) => message.includes("outside of root") || refuseDamaged(file));
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const chunk of chunksOf(part.content)) {
    decoder ??= new TextDecoder(markedEncoding(chunk));
    const text = decoder.decode(chunk, { stream: true });
    untagged += text.length;
    if (untagged > MAX_UNTAGGED_CHARACTERS) refuseDamaged(file);
    // The parser is given whole tags, because it misreads one that is cut inside an attribute that holds ">".
    const xml = rest + text;
    const end = Math.max(0, xml.lastIndexOf("<"));
    parser.write(xml.slice(0, end));
    rest = xml.slice(end);
  }
  parser.write(rest);
  parser.end();
}
