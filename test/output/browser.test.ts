import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { NO_CHROMIUM, startBrowser } from "../support/browser.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const STATES = ["<script>", "=1+1", `Côte d'Ivoire, "Nord"`];
const IN_A_SPREADSHEET = [STATES[0], "'=1+1", STATES[2]];
const NAME = STATES.join(" ");

async function runFolder() {
  const scenario = {
    name: NAME,
    start: 2000,
    end: 2020,
    states: { region: STATES },
    population: { people: [0, 20, 40].flatMap((age) => ["female", "male"].map((sex) => ({ sex, age }))), size: 300 },
    rates: {
      death: [{ rate: 0.02 }],
      region: STATES.map((from, at) => ({ from, to: STATES[(at + 1) % 3], rate: 0.2 })),
    },
  };
  const folder = scratchFolder({ "odd.json": JSON.stringify(scenario) });
  const { code, stderr } = await lifecourse(["run", "odd.json", "--out", "run", "--quiet"], folder);
  expect(code, stderr).toBe(0);
  return join(folder, "run");
}

const valuesOf = (csv, column) => new Set(parse(csv, { columns: true }).map((row) => row[column]));

test("odd names stay text in the run folder's tables", { timeout: 60_000 }, async () => {
  const folder = await runFolder();
  for (const [file, column] of Object.entries({
    population: "region",
    events: "to",
    transitions: "from",
    "years-lived": "state",
  })) {
    const values = valuesOf(readFileSync(join(folder, `${file}.csv`)), column);
    values.delete("");
    expect(values, file).toEqual(new Set(IN_A_SPREADSHEET));
  }
});

test.skipIf(NO_CHROMIUM)(
  "in Chromium the slider and downloads work, offline and with odd names",
  { timeout: 120_000 },
  async () => {
    const address = pathToFileURL(join(await runFolder(), "report.html")).href;
    const browser = await startBrowser();
    const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    const [errors, requests] = [[], []];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("request", (request) => requests.push(request.url()));
    async function download(figure, kind) {
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        figure.getByRole("button", { name: kind }).click(),
      ]);
      return readFileSync(await file.path(), "utf8");
    }
    await page.goto(address);
    expect(await page.textContent("h1")).toBe(NAME);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

    const pyramid = page.locator("figure:has(.bars)");
    const widths = () =>
      pyramid.locator(".bars rect").evaluateAll((bars) => bars.map((bar) => Number(bar.getAttribute("width"))));
    const drawn = await widths();
    await pyramid.getByRole("slider").fill("0");
    expect(await pyramid.locator("h3").textContent()).toBe("People by age and sex in 2000");
    // Men's bars come first, from the youngest up.
    expect((await widths()).slice(0, 9).map((width) => width > 0)).toEqual(
      [0, 1, 2, 3, 4, 5, 6, 7, 8].map((at) => at % 4 === 0),
    );
    expect(await download(pyramid, "SVG")).toContain("<title>People by age and sex in 2000</title>");
    await pyramid.getByRole("slider").fill("20");
    for (const [at, width] of (await widths()).entries()) expect(Math.abs(width - drawn[at])).toBeLessThan(0.1);

    const shares = page.locator("figure", { hasText: "by age: women" }).first();
    expect(await shares.locator(".legend li").allTextContents()).toEqual(STATES);
    expect(valuesOf(await download(shares, "CSV"), "state")).toEqual(new Set(IN_A_SPREADSHEET));
    const saved = await page.evaluate(
      (source) => {
        const svg = new DOMParser().parseFromString(source, "image/svg+xml");
        const texts = [...svg.querySelectorAll("text")].map((text) => text.textContent);
        return { texts, faults: svg.querySelectorAll("script, parsererror").length };
      },
      await download(shares, "SVG"),
    );
    expect(saved).toEqual({ texts: expect.arrayContaining(STATES), faults: 0 });
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith("blob:"))).toEqual([address]);

    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(address);
    expect(await plain.locator(".bars").isVisible()).toBe(true);
    expect(await plain.locator("button:visible, input:visible").count()).toBe(0);
  },
);
