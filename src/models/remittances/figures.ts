import type { Estimate } from "../jackknife.js";
import type { PublishedFigure } from "../published.js";
import { newYorkTakeOff, type SizeClass, wealthTakeOff } from "./family-sizes.js";
import type { RegionalSummary } from "./regions.js";
import { MOMENTS, POPULATIONS } from "./table-four.js";

interface Findings {
  readonly regions: RegionalSummary;
  readonly sizes: readonly SizeClass[];
  readonly firstUrbanShare: Estimate;
  readonly grossOverNet: Estimate;
}

type Printed = Omit<PublishedFigure, "simulated" | "se" | "indicator">;

const beside = ({ value, se }: Estimate, printed: Printed): PublishedFigure => ({
  ...printed,
  simulated: value,
  se,
  indicator: printed.quantity,
});

/** Every figure of Rehm and Naqvi (2013) that one run can give. All of Table 4 went into the choice of readings. */
export function publishedFigures({ regions, sizes, firstUrbanShare, grossOverNet }: Findings): PublishedFigure[] {
  const fitted = { source: "Table 4", basis: "fitted" } as const;
  return [
    ...POPULATIONS.map(({ region, ...printed }) =>
      beside(regions.population(region), { ...printed, ...fitted, isHeadline: true }),
    ),
    ...MOMENTS.map(({ region, amount, moment, ...printed }) => {
      const isHeadline = amount === "wealth" && moment === "mean";
      return beside(regions[moment](region, amount), { ...printed, ...fitted, isHeadline });
    }),
    beside(regions.wealthGap(), {
      quantity: "ruralUrbanWealthGap",
      label: "Rural less urban mean wealth ($)",
      published: 600,
      ...fitted,
    }),
    beside(regions.peopleIn(50000), {
      quantity: "peopleIn50000Families",
      label: "People in 50,000 families",
      source: "§3.4",
      published: 227000,
      basis: "fitted",
    }),
    beside(firstUrbanShare, {
      quantity: "firstUrbanShare",
      label: "Urban share after one step, against Ecuador's in 1960 (%)",
      source: "Footnote 9",
      published: 34,
      basis: "fitted",
    }),
    beside(grossOverNet, {
      quantity: "grossOverNet",
      label: "Gross over absolute net migration, which grows with the size of the run",
      source: "§4.1",
      published: 8.7,
      basis: "independent",
    }),
    beside(
      { value: newYorkTakeOff(sizes), se: null },
      {
        quantity: "newYorkTakeOffSize",
        label: "Family size beyond which presence in New York climbs",
        source: "§4.3",
        published: 4,
        basis: "independent",
      },
    ),
    beside(
      { value: wealthTakeOff(sizes), se: null },
      {
        quantity: "wealthTakeOffSize",
        label: "Family size beyond which mean wealth climbs",
        source: "§4.3",
        published: 4,
        basis: "independent",
      },
    ),
  ];
}
