import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PAGES, ROOT, readProjectFile, withoutBlocks } from "./pages.js";

/** As GitHub makes them. A repeated heading gets a number. */
function anchorsOf(page: string) {
  const seen = new Map<string, number>();
  return (withoutBlocks(PAGES.get(page) ?? "").match(/(?<=^#+ ).*/gm) ?? []).map((heading) => {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    const count = seen.get(slug) ?? 0;
    seen.set(slug, count + 1);
    return count ? `${slug}-${count}` : slug;
  });
}

const links = [...PAGES].flatMap(([page, text]) =>
  (withoutBlocks(text).match(/(?<=\]\()(?!https:)[^)]+/g) ?? []).map((link) => {
    const [path, anchor] = link.split("#");
    return { page, file: path ? posix.join(posix.dirname(page), path) : page, anchor };
  }),
);

test("every link leads to a file, and to a heading in it", () => {
  expect(links.length).toBeGreaterThan(200);
  expect(links.filter(({ file }) => !existsSync(join(ROOT, file)))).toEqual([]);
  expect(links.filter(({ file, anchor }) => anchor && !anchorsOf(file).includes(anchor))).toEqual([]);
});

test("the README lists every page", () => {
  const listed = PAGES.get("README.md").split("## Manual")[1];
  expect([...PAGES.keys()].filter((page) => page !== "README.md" && !listed.includes(`(${page})`))).toEqual([]);
});

test("every file of the project that the manual names exists", () => {
  const named = [...PAGES.values()]
    .join("\n")
    .match(/(?<=[`\s:])(src|test|bench|rates|scenarios)\/[\w./-]*[\w/](?![\w*…-])/g);
  expect(named.length).toBeGreaterThan(30);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("the manual names this version's package, and the Node that it needs", () => {
  const { version, engines } = JSON.parse(readProjectFile("package.json"));
  const manual = [...PAGES.values()].join("\n");
  expect(new Set(manual.match(/(?<=lifecourse-)[\d.]+(?=\.tgz)/g))).toEqual(new Set([version]));
  expect(new Set(manual.match(/(?<=Node )[\d.]+(?= or later)/g))).toEqual(new Set([engines.node.slice(2)]));
});
