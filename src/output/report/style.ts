import { Markup } from "../../charts/html.js";

export const STYLE = new Markup(`
body { max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; color: #222; background: #fff;
  font: 1rem/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0 0 .3rem; font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 1rem; padding-bottom: .3rem; border-bottom: 1px solid #ccc; font-size: 1.3rem; }
h3 { margin: 0; font-size: 1rem; }
header p, footer, figcaption, dd { margin: 0; color: #555; }
footer { margin-top: 2.5rem; }
footer, figcaption, dd, .legend { font-size: .875rem; }
.blocks { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 1.5rem 2.5rem; }
.blocks > :not(figure, .panel) { grid-column: 1 / -1; margin: 0; }
figure { margin: 0; break-inside: avoid; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: .2rem 0 .4rem; padding: 0; list-style: none; }
.legend svg { margin-right: .4rem; }
.headlines { display: grid; grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr)); gap: 1rem; }
.headlines > div { display: grid; grid-row: span 2; grid-template-rows: subgrid; gap: 0; }
.headlines b { display: block; color: #222; font-size: 1.2rem; }
.headlines > :first-child { grid-column: 1 / -1; }
.headlines > :first-child b { font-size: min(1.6rem, 5.2vw); }
.warning { padding: .6rem .9rem; border-left: 4px solid #e69f00; background: #fdf6e7; white-space: pre-wrap; }
.figures { overflow-x: auto; }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #e4e4e4; text-align: right; }
th:first-child { padding-left: 0; text-align: left; }
tbody th { font-weight: normal; }
.beyond { background: #fdf6e7; font-weight: bold; }
.blocks > * { min-width: 0; }
.note { margin: .4rem 0 0; color: #555; font-size: .875rem; }
.panel th, .panel td { padding-inline: .4rem; }
nav ul { display: flex; flex-wrap: wrap; gap: .3rem 1.2rem; margin: 1.6rem 0 0; padding: 0; list-style: none; }
a { color: #005a8e; }
pre { padding: .6rem .9rem; background: #f4f4f4; white-space: pre-wrap; }
.files { font-size: .875rem; }
.files dd { margin-bottom: .4rem; }
.save, .slider { display: none; align-items: center; gap: .5rem; margin: .3rem 0; color: #555; font-size: .875rem; }
.slider input { flex: 1; min-width: 0; accent-color: #0072b2; }
.save button { padding: .15rem .6rem; border: 1px solid #bbb; border-radius: 4px; background: #fff; color: #222;
  font: inherit; cursor: pointer; }
@media screen { .scripted .save, .scripted .slider { display: flex; } }
@media screen and (max-width: 30rem) {
  table { font-size: .67rem; }
  th, td, .panel th, .panel td { padding-inline: .2rem; }
}
@page { margin: 15mm; }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; print-color-adjust: exact; }
  nav, details:not([open]) { display: none; }
  h2 { break-after: avoid; }
  .blocks { display: block; orphans: 1; widows: 1; }
  .blocks > :not(figure, .panel) { margin-bottom: 1rem; }
  .blocks > figure, .panel { display: inline-block; width: 47%; margin: 0 3% 1.2rem 0; vertical-align: top; }
  .figures { overflow: visible; }
  .panel table { font-size: 7.5pt; }
  .panel th, .panel td { padding-inline: .25rem; }
  .panel:has(th:nth-child(9)) { width: 100%; }
  tr { break-inside: avoid; }
}
`);
