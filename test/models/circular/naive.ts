// Section 5 of Klabunde (2014) with no shortcut: every pair is looked at in every step. It takes its set-up and its
// luck from the real model, so the two must agree worker by worker.
import { streamOf } from "../../../src/engine/random.js";

export function naiveRun(world) {
  const { inputs, land, firms } = world;
  const { saving, departure, return: back } = inputs;
  const workers = [...world.patch].map((patch, id) => ({
    ...{ id, patch, wage: 0, wealth: 0, trips: world.trips[id] },
    ...{ firm: undefined, left: 0, links: new Map() },
  }));
  workers.sort((a, b) => world.drawnAs[a.id] - world.drawnAs[b.id]);
  const draw = (worker, name) => world.uniform(worker.id, streamOf(name));
  const country = ({ patch }) => +(patch >= land.area);
  const areNeighbours = (a, b) => {
    const [across, down] = [land.x(a.patch) - land.x(b.patch), land.y(a.patch) - land.y(b.patch)];
    if (a === b || country(a) !== country(b)) return false;
    if (country(a) === 1) return Math.hypot(across, down) <= inputs.cityRadius;
    return Math.max(Math.abs(across), Math.abs(down)) <= 1 && (inputs.ownPatch || a.patch !== b.patch);
  };
  const contacts = (worker, where) => [...worker.links.keys()].filter((other) => country(other) === where);
  const bestPaid = (people) => people.reduce((best, other) => (other.wage > best.wage ? other : best), people[0]);
  const cross = (worker, patch) => Object.assign(worker, { patch, firm: undefined, wage: 0 });

  for (let index = -inputs.warmUp; index < inputs.years.length; index++) {
    const year = inputs.years[Math.max(0, index)];
    const step = ++world.step;
    const payOf = (firm) => Math.max(0, year.meanWage[country(firm)] * (1 + firm.productivity));
    const strength = (link) => 1 - inputs.decay * (step - link.together);
    for (const a of workers) {
      for (const b of workers) {
        const isRenewed = a.links.has(b) && a.patch === b.patch;
        if (isRenewed || areNeighbours(a, b)) a.links.set(b, { formed: step, ...a.links.get(b), together: step });
        else if (a.links.has(b) && strength(a.links.get(b)) <= 0) a.links.delete(b);
      }
    }
    for (const worker of workers) {
      const radius = Math.sqrt(-2 * Math.log(draw(worker, "saving size")));
      const angle = Math.PI * (draw(worker, "saving angle") - 0.5);
      const skewed = (radius * (saving.shape * Math.cos(angle) + Math.sin(angle))) / Math.hypot(1, saving.shape);
      const minimum = inputs.countries[country(worker)].minimumConsumption * year.meanWage[country(worker)];
      worker.wealth += worker.wage > 0 ? worker.wage * Math.min(1, saving.location + saving.scale * skewed) : -minimum;
      if (!saving.debt) worker.wealth = Math.max(0, worker.wealth);
      if (worker.firm) worker.wage = payOf(worker.firm);
    }

    const leaving = [];
    for (const worker of workers.filter((one) => index >= 0 && country(one) === 0)) {
      const known = contacts(worker, 1);
      const fallback = departure.withoutContacts === "stay" ? 0 : year.meanWage[1];
      const expected = known.length > 0 ? known.reduce((sum, { wage }) => sum + wage, 0) / known.length : fallback;
      if (worker.wealth <= year.departureCost || expected <= worker.wage) continue;
      const p1 = worker.trips > 0 ? departure.perThousandLater : departure.perThousandFirst;
      const pull = (p1 * (expected - worker.wage)) / 1000 + departure.perContact * known.length;
      const chance = departure.baseline + pull - world.homePreference[worker.id] + year.departureAgeTerm;
      if (draw(worker, "departure") >= chance) continue;
      const crosses = draw(worker, "border") < year.crossing;
      if (crosses || inputs.failuresPay) worker.wealth -= year.departureCost;
      if (crosses) leaving.push([worker, bestPaid(known)?.patch ?? land.randomPatch(1, draw(worker, "destination"))]);
    }
    for (const [worker, patch] of leaving) Object.assign(cross(worker, patch), { trips: worker.trips + 1, left: step });

    const jobless = workers.filter(({ firm }) => !firm);
    for (const worker of jobless) {
      const guide = bestPaid(contacts(worker, country(worker)).filter(({ wage }) => wage > 0));
      worker.patch = guide?.patch ?? land.randomStep(worker.patch, draw(worker, "job search"));
    }
    for (const worker of jobless) {
      worker.firm = firms.find(({ patch }) => patch === worker.patch);
      if (worker.firm) worker.wage = payOf(worker.firm);
    }

    const tie = (link) =>
      back.ties === "strength"
        ? strength(link)
        : 1 / (1 + step - link[back.ties === "linkAge" ? "formed" : "together"]);
    const returning = workers.filter((worker) => {
      if (index < 0 || country(worker) === 0 || worker.wealth <= year.returnCost) return false;
      if (!back.sameYear && worker.left === step) return false;
      const ties = contacts(worker, 0).reduce((sum, other) => sum + tie(worker.links.get(other)), 0);
      return draw(worker, "return") < back.baseline + back.perTie * ties + year.returnAgeTerm;
    });
    for (const worker of returning) cross(worker, world.origin[worker.id]).wealth -= year.returnCost;
  }
  return workers;
}
