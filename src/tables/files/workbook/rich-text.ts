import { trimCell } from "../split-text.js";
import { unescaped } from "./scan-xml.js";

/** A workbook's string as a cell's text. */
export function stringText(text: string): string {
  return trimCell(unescaped(text)).normalize();
}

/** Joins the runs of a shared or inline string. A phonetic run is a guide to reading the text, and no part of it. */
export class RichText {
  private joined = "";
  private inRun = false;
  private inPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.inPhonetic = true;
    else if (name === "t") this.inRun = !this.inPhonetic;
  }

  close(name: string): void {
    if (name === "rPh") this.inPhonetic = false;
    else if (name === "t") this.inRun = false;
  }

  text(text: string): void {
    if (this.inRun) this.joined += text;
  }

  /** The text since the last call. */
  take(): string {
    const { joined } = this;
    this.joined = "";
    return stringText(joined);
  }
}
