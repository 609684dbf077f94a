import seedrandom from "seedrandom";

/**
 * Makes a simulated panel look like a survey's. After each person's first row, a tenth of the places are lost and
 * another tenth are known only by country. A third of the crossings and half of the wages are lost too.
 */
export function withGaps(rows, placesAbroad, seed) {
  const random = seedrandom(`gaps ${seed}`);
  return rows.map((row, at) => {
    const [place, crossing, wage] = [random(), random(), random()];
    if (row.person !== rows[at - 1]?.person) return row;
    if (place < 0.1) return { ...row, place: null, crossing: null, wage: null, works: null };
    return {
      ...row,
      place: place < 0.2 ? (placesAbroad.includes(row.place) ? "abroad" : "origin") : row.place,
      crossing: crossing < 1 / 3 ? null : row.crossing,
      wage: wage < 0.5 ? null : row.wage,
    };
  });
}
