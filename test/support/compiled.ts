import { vi } from "vitest";

/** Runs `work`, and gives the source of every program that was compiled meanwhile. */
export async function programsOf(work) {
  const programs = [];
  const construct = (target, parts) => {
    // Libraries make functions too. Ours take the run's objects, from o0 on.
    if (parts[0] === "o0") programs.push(parts.at(-1));
    return new target(...parts);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  try {
    await work();
  } finally {
    vi.unstubAllGlobals();
  }
  return programs;
}
