import type { ReadContext } from "./read-context.js";

/** MicSim names states but not their dimensions, so each set of states goes to the dimension that has them all. */
export function dimensionFor(states: ReadonlySet<string>, taken: readonly string[], context: ReadContext): string {
  const { dimensions, kind } = context.query;
  const listed = [...states].sort().join(", ");
  const fitting = dimensions.filter(
    ({ name, values }) => !taken.includes(name) && [...states].every((state) => values.includes(state)),
  );
  if (fitting.length > 1) {
    const names = fitting.map(({ name }) => name).join(" and ");
    context.refuse(`the states ${listed} could be those of ${names}`, "Give those dimensions different states.");
  }
  if (fitting.length === 0 && dimensions.length > 0 && kind !== "unknown") {
    context.refuse(
      `no dimension has all of the states ${listed}`,
      `Add one under \`states\`, as in \`state: [${listed}]\`.`,
    );
  }
  const earlier = taken.filter((name) => /^state\d*$/.test(name)).length;
  const name = fitting[0]?.name ?? `state${earlier === 0 ? "" : earlier + 1}`;
  context.note(`${listed} are read as the states of \`${name}\`${fitting[0] ? "" : ", which `states` must list"}`);
  return name;
}
