import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse, parseDocument, visit } from "yaml";
import * as parts from "./describe-surface.js";

const FILE = new URL("../fixtures/surface.yaml", import.meta.url);

const entries = (part = {}) =>
  Object.entries(part).flatMap(([heading, names]) => [heading, ...names.map((name) => `${heading}: ${name}`)]);
const lacking = (these, inThose) => entries(these).filter((entry) => !entries(inThose).includes(entry));

function save(name, part) {
  const document = parseDocument(readFileSync(FILE, "utf8"));
  const unique = Object.entries(part).map(([heading, names]) => [heading, [...new Set(names)]]);
  document.set(name, document.createNode(Object.fromEntries(unique)));
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.join("").length < 200 && list.items.every(({ value }) => !value.includes(" "));
    },
  });
  writeFileSync(FILE, document.toString({ lineWidth: 0, flowCollectionPadding: false }));
}

test.each(Object.entries(parts))(
  "nothing has gone from the surface, and nothing has come unnoticed: %s",
  async (name, list) => {
    const promised = () => parse(readFileSync(FILE, "utf8"))[name];
    const now = await list();
    expect(lacking(promised(), now), "Users rely on these, so put them back.").toEqual([]);
    if (process.env.UPDATE_SURFACE) save(name, now);
    expect(lacking(now, promised()), "To promise these for ever, run this test with UPDATE_SURFACE=1.").toEqual([]);
  },
);
