// The benchmark's rows for `mexico-choice`. rows.mjs passes in its own ways to make a run and a row.
import { withLikeSpouse } from "../dist/models/dynamic-choice/household.js";
import { Solver } from "../dist/models/dynamic-choice/solver/solver.js";
import { loadScenario } from "../dist/scenario/load.js";

const { inputs } = await loadScenario("mexico-choice");
const MOVERS = { mover: true, womanWorks: true, match: { male: 0, female: 0 } };

/** Mean milliseconds for both spouses, married and single, at every age. No two couples are alike. */
function timeCouples(couples) {
  const solver = new Solver(inputs);
  const began = performance.now();
  for (let at = 0; at < couples; at++) {
    const [born, home] = [inputs.start - inputs.firstAge + (at % 25), at % inputs.origins];
    const person = { sex: "male", born, education: 1, home, familyAbroad: false };
    const solution = solver.solve(withLikeSpouse(person), MOVERS);
    // The solver works only as far back as it is asked.
    const [year, single] = [born + inputs.firstAge, { place: home, legal: false }];
    for (const sex of ["male", "female"]) {
      solution.chances(sex, year, single);
      solution.chances(sex, year, { ...single, spouse: { abroad: false, legal: false } });
    }
  }
  return (performance.now() - began) / couples;
}

export function dynamicChoiceGroups(people, { run, row, count, under }) {
  const size = people(10_000);
  return {
    "dynamic-choice": {
      once: () => ({ couple: timeCouples(Math.min(600, size)), whole: run("mexico-choice", size) }),
      rows: [
        row("`mexico-choice`, solving one couple's profile", "milliseconds", ({ couple }) => couple, under(10)),
        row(`\`mexico-choice\`, ${count(size)} people`, "seconds", ({ whole }) => whole.seconds, under(20)),
        row("The same, peak memory", "megabytes", ({ whole }) => whole.megabytes),
      ],
    },
  };
}
