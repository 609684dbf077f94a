import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

export const NO_CHROMIUM = executablePath === undefined;

/** A Chromium for this test alone. */
export async function startBrowser() {
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  onTestFinished(() => browser.close());
  return browser;
}
