// The series of `mexico-circular`: each is exp(a + bt + ct² + dt³), where t runs from -1 in 1975 to 1 in 2007. The
// coefficients are least-squares fits to the logarithms of published figures, which docs/circular.md names.
const FITS = {
  "mexico-home-wage": { coefficients: [9.0769, 0.2389, 0.0529], since: 1975 },
  "mexico-host-wage": { coefficients: [10.1341, -0.0608, 0.1337], since: 1975 },
  // No figure before 1980 is known, so that year's holds.
  "mexico-enforcement": { coefficients: [8.1886, 1.1387, 0.1921], since: 1980 },
  "mexico-prices": { coefficients: [-0.281, 0.4939, -0.2638, 0.1991], since: 1975 },
};

function linesOf({ coefficients: [a, b, c, d = 0], since }) {
  return Array.from({ length: 33 }, (_, index) => {
    const t = (Math.max(1975 + index, since) - 1991) / 16;
    return [1975 + index, Number(Math.exp(a + b * t + c * t ** 2 + d * t ** 3).toPrecision(4))];
  });
}

export const MEXICO_TABLES = Object.fromEntries(
  Object.entries(FITS).map(([name, fit]) => [name, ["year,value", ...linesOf(fit)]]),
);
