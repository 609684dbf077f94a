import { createHash } from "node:crypto";
import { Markup } from "../../charts/html.js";

/** It runs in the reader's browser, and holds no user's text: that comes from the page, and only ever as text. */
const SOURCE = String.raw`
const SVG = "http://www.w3.org/2000/svg";
const ruler = document.createElement("canvas").getContext("2d");

function add(parent, name, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(SVG, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

function standalone(figure) {
  const chart = figure.querySelector(":scope > svg").cloneNode(true);
  const [, , width, height] = chart.getAttribute("viewBox").split(" ").map(Number);
  const margin = 12;
  const svg = document.createElementNS(SVG, "svg");
  const title = figure.querySelector("h3").textContent;
  add(svg, "title", {}, title);
  add(svg, "rect", { width: "100%", height: "100%", fill: "white" });
  const page = add(svg, "g", { "font-family": "Arial, Helvetica, sans-serif", fill: "#222", color: "#222" });
  let y = margin;
  function paragraph(text, size, weight) {
    ruler.font = weight + " " + size + "px Arial";
    const lines = [];
    for (const word of text.split(/\s+/)) {
      const longer = lines.at(-1) + " " + word;
      if (lines.length > 0 && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    for (const line of lines) add(page, "text", { x: margin, y: (y += size + 4), "font-size": size, "font-weight": weight }, line);
  }
  paragraph(title, 16, "bold");
  ruler.font = "13px Arial";
  let x = Infinity;
  for (const key of figure.querySelectorAll(".legend li")) {
    const room = 28 + ruler.measureText(key.textContent).width;
    if (x + room > width) [x, y] = [0, y + 20];
    const symbol = add(page, "g", { transform: "translate(" + (margin + x) + "," + (y - 10) + ")" });
    symbol.append(key.querySelector("path").cloneNode());
    add(page, "text", { x: margin + x + 28, y, "font-size": 13 }, key.textContent);
    x += room + 14;
  }
  chart.querySelector("style")?.remove();
  chart.removeAttribute("font-family");
  chart.setAttribute("x", margin);
  chart.setAttribute("y", y + 8);
  page.append(chart);
  y += height + 8;
  paragraph(figure.querySelector("figcaption")?.textContent ?? "", 12, "normal");
  const size = [width + 2 * margin, y + margin];
  svg.setAttribute("width", size[0]);
  svg.setAttribute("height", size[1]);
  svg.setAttribute("viewBox", "0 0 " + size.join(" "));
  return new XMLSerializer().serializeToString(svg);
}

for (const button of document.querySelectorAll("[data-save]")) {
  button.addEventListener("click", () => {
    const figure = button.closest("figure");
    const isData = button.dataset.save === "csv";
    const words = (isData ? figure.ariaLabel : figure.querySelector("h3").textContent).toLowerCase().match(/[\p{L}\p{N}]+/gu);
    const link = document.createElement("a");
    link.download = (words ?? ["chart"]).join("-").slice(0, 80) + "." + button.dataset.save;
    const type = isData ? "text/csv" : "image/svg+xml";
    link.href = URL.createObjectURL(new Blob([isData ? figure.dataset.csv : standalone(figure)], { type }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}

for (const slider of document.querySelectorAll("[data-frames]")) {
  const figure = slider.closest("figure");
  const { centre, frames } = JSON.parse(slider.dataset.frames);
  slider.addEventListener("input", () => {
    const { year, title, note, lengths } = frames[slider.value];
    figure.querySelector("h3").textContent = title;
    figure.querySelector("figcaption").textContent = note;
    slider.ariaValueText = slider.nextElementSibling.textContent = year;
    figure.querySelectorAll(".bars rect").forEach((bar, index) => {
      bar.setAttribute("x", centre + Math.min(0, lengths[index]));
      bar.setAttribute("width", Math.abs(lengths[index]));
    });
  });
}

document.documentElement.classList.add("scripted");
`;

export const SCRIPT = new Markup(SOURCE);

/** The page's policy lets this script run, and no other. */
export const SCRIPT_HASH = `sha256-${createHash("sha256").update(SOURCE).digest("base64")}`;
