// saxen publishes no types. These are the parts in use.
declare module "saxen" {
  export class Parser {
    on(event: "openTag", handle: (name: string, attributes: () => Record<string, string | undefined>) => void): this;
    on(event: "closeTag" | "text" | "cdata", handle: (text: string) => void): this;
    on(event: "error" | "warn", handle: (error: Error) => void): this;
    write(xml: string): void;
    end(): void;
  }
  /** Replaces XML's entities with their characters. */
  export function decode(text: string): string;
}
