/** HTML, or a function that makes it when it is wanted, for what is slow to draw. */
type Part = string | (() => string);

/** Text that is already HTML. Anything else that goes into a page is escaped. */
export class Markup {
  readonly parts: readonly Part[];

  constructor(parts: Part | readonly Part[]) {
    this.parts = [parts].flat();
  }

  get source(): string {
    return this.parts.map((part) => (typeof part === "string" ? part : part())).join("");
  }

  /** Gives `source`, but waits for `pause` before each slow part, so that the caller can look for an abort. */
  async render(pause: () => Promise<void>): Promise<string> {
    let source = "";
    for (const part of this.parts) {
      if (typeof part !== "string") await pause();
      source += typeof part === "string" ? part : part();
    }
    return source;
  }
}

/** False and undefined add nothing, so that a part can be conditional. */
type Content = Markup | string | number | false | undefined | readonly Content[];

function partsOf(content: Content): readonly Part[] {
  if (content instanceof Markup) return content.parts;
  if (content === false || content === undefined) return [];
  if (typeof content === "object") return content.flatMap(partsOf);
  return [String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)];
}

export function html(texts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(texts.flatMap((text, index) => [text, ...partsOf(contents[index])]));
}
