// Loaded before each JavaScript example. A download from the UN's R package gets the copy beside the checkout, and
// nothing reaches the network.
import { readFile } from "node:fs/promises";

const PACKAGE = /^https:\/\/raw\.githubusercontent\.com\/cran\/wpp2019\/a1693cc[0-9a-f]{33}\/data\/(\w+\.txt)$/;

globalThis.fetch = async (address) => {
  const name = PACKAGE.exec(address)?.[1];
  if (!name) return new Response(null, { status: 404 });
  return new Response(await readFile(new URL(`../../../shared/data/wpp2019/${name}`, import.meta.url)));
};
