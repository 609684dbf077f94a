import { percent, whole } from "../../tables/cells.js";
import type { CircularInputs, YearInputs } from "./inputs.js";
import { HOME, HOST } from "./land.js";

function describeYear({ year, meanWage, crossing }: YearInputs): string {
  const wages = `${whole(meanWage[HOME])} at home and ${whole(meanWage[HOST])} abroad`;
  const ratio = (meanWage[HOST] / meanWage[HOME]).toFixed(1);
  return `In ${year} the mean wage is ${wages} (${ratio} times), and ${percent(crossing, 0)} of attempts to cross succeed.`;
}

/** What a scenario implies, for `check`. */
export function describeCircular(inputs: CircularInputs): string[] {
  const { size, startAtHome, width, height, countries, years, warmUp, start, end, saving, departure } = inputs;
  const closed = years.filter(({ crossing }) => crossing === 0).map(({ year }) => year);
  const meanSaving = saving.location + saving.scale * Math.sin(Math.atan(saving.shape)) * Math.sqrt(2 / Math.PI);
  const isSealed = departure.withoutContacts === "stay" && startAtHome === size;
  return [
    `${whole(size)} workers, of whom ${whole(startAtHome)} begin at home and ${whole(size - startAtHome)} abroad.`,
    `Each country has ${inputs.regions > 1 ? `${inputs.regions} separate regions of ` : ""}${width} by ${height} patches, with ${whole(countries[HOME].firms)} firms at home and ` +
      `${whole(countries[HOST].firms)} abroad.`,
    `${warmUp} steps without migration, then one a year from ${start} to ${end - 1}.`,
    ...[...new Set([0, years.length >> 1, years.length - 1])].map((index) => describeYear(years[index])),
    ...(closed.length > 0 ? [`The border is closed in ${closed.join(", ")}.`] : []),
    `Earners draw a saving rate with a mean of ${(100 * meanSaving).toFixed(1)}%, before its cap at 100%.`,
    ...(isSealed ? ["Nobody begins abroad and nobody leaves without a contact there, so nobody will migrate."] : []),
  ];
}
