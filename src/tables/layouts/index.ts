import { eurostat } from "./eurostat.js";
import { hfd } from "./hfd.js";
import { hmd } from "./hmd.js";
import type { Layout } from "./layout.js";
import { micsimPeople } from "./micsim-people.js";
import { micsimRates } from "./micsim-rates.js";
import { layoutsOf } from "./publication.js";
import { socsim } from "./socsim.js";
import { unBulk } from "./un-bulk.js";
import { unPackage } from "./un-package.js";
import { unPortal } from "./un-portal.js";
import { unWorkbook } from "./un-workbook.js";

/** The first that recognises a file reads it. */
export const LAYOUTS: readonly Layout[] = layoutsOf([
  hmd,
  hfd,
  eurostat,
  socsim,
  unPackage,
  unPortal,
  unBulk,
  unWorkbook,
  micsimPeople,
  micsimRates,
]);
