/** Where a process stands among the others. Set-up, listeners and alarms that tie all go in this order. */
export interface Ordering {
  readonly name: string;
  readonly requires?: readonly string[];
  readonly after?: readonly string[];
  readonly before?: readonly string[];
}

/**
 * The processes, each after those that it requires or names under `after`, and before those under `before`. Where
 * nothing is declared, they keep their order. A name means the first process that has it, and is ignored if none does.
 * `onCycle` is given names that each must follow the next, and must throw.
 */
export function inDeclaredOrder<Process extends Ordering>(
  processes: readonly Process[],
  onCycle: (names: string[]) => never,
): Process[] {
  const named = (names: readonly string[] = []): Process[] =>
    names.flatMap((name) => processes.find((process) => process.name === name) ?? []);
  const ordered: Process[] = [];
  function place(process: Process, waiting: readonly Process[]): void {
    if (ordered.includes(process)) return;
    if (waiting.includes(process))
      onCycle([...waiting.slice(waiting.indexOf(process)), process].map(({ name }) => name));
    const earlier = [
      ...named(process.requires),
      ...named(process.after),
      ...processes.filter((other) => named(other.before).includes(process)),
    ];
    for (const other of earlier) place(other, [...waiting, process]);
    ordered.push(process);
  }
  for (const process of processes) place(process, []);
  return ordered;
}
