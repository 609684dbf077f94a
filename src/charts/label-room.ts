// Plot's margins are fixed, and there is no browser here to measure text. So each label's extent is estimated.
import { sumOf } from "../engine/collections.js";

/** Widths in ems, rounded up from DejaVu Sans, which is among the widest fonts that `system-ui` can mean. */
const WIDTHS: readonly (readonly [characters: RegExp, ems: number])[] = [
  [/[ ,.:;'|/ijlIJ]/, 0.34],
  [/[-()[\]!frt]/, 0.42],
  [/[\da-ln-vx-z_]/, 0.64],
  [/[A-LN-VX-Zw−+=<>×]/, 0.84],
];
const OTHER_WIDTH = 1;
/** Small text is set on whole pixels, which can make it this much wider. */
const SLACK = 1.05;
const SHARE_BEFORE_ANCHOR: Readonly<Record<string, number>> = { start: 0, middle: 0.5, end: 1 };

function emsOf(text: string): number {
  const width = (character: string): number => WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? OTHER_WIDTH;
  return SLACK * sumOf([...text], (character) => width(character));
}

/** Where a text begins and ends, along the direction in which it runs. */
function extentOf(text: Element): { isUpright: boolean; low: number; high: number } {
  const lineage: Element[] = [];
  for (let element: Element | null = text; element; element = element.parentElement) lineage.push(element);
  const inherited = (name: string): string => lineage.find((one) => one.hasAttribute(name))?.getAttribute(name) ?? "";
  const transforms = lineage.map((one) => one.getAttribute("transform") ?? "").join(" ");
  const isUpright = transforms.includes("rotate(-90)");
  const moves = [...transforms.matchAll(/translate\(([^,)]+),([^)]+)\)/g)];
  const anchor = sumOf(moves, ([, x, y]) => Number(isUpright ? y : x));
  const lines = text.querySelector("tspan") ? [...text.querySelectorAll("tspan")] : [text];
  const length =
    Number.parseFloat(inherited("font-size")) * Math.max(...lines.map((one) => emsOf(one.textContent ?? "")));
  const before = SHARE_BEFORE_ANCHOR[inherited("text-anchor")] ?? 0;
  const low = anchor - length * (isUpright ? 1 - before : before);
  return { isUpright, low, high: low + length };
}

/** Enlarges a chart's canvas until it holds every label. The marks keep their coordinates. */
export function widenForLabels(svg: Element): void {
  const [across, down] = ["width", "height"].map((name) => ({ low: 0, high: Number(svg.getAttribute(name)) }));
  for (const text of svg.querySelectorAll("text")) {
    const { isUpright, low, high } = extentOf(text);
    const side = isUpright ? down : across;
    if (low < side.low) side.low = Math.floor(low);
    if (high > side.high) side.high = Math.ceil(high);
  }
  const [width, height] = [across.high - across.low, down.high - down.low];
  svg.setAttribute("viewBox", `${across.low} ${down.low} ${width} ${height}`);
  svg.setAttribute("width", String(width));
  svg.setAttribute("height", String(height));
}
