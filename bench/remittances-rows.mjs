// The benchmark's rows for `ecuador-remittances`. rows.mjs passes in its own ways to make a run and a row.
export function remittanceGroups(people, { run, row, count, under, atMost }) {
  const [tenth, full] = [22700, 227000].map(people);
  return {
    remittances: {
      once: () => ({ few: run("ecuador-remittances", tenth), many: run("ecuador-remittances", full) }),
      rows: [
        row(
          `\`ecuador-remittances\`, ${count(full)} people, 400 steps`,
          "seconds",
          ({ many }) => many.seconds,
          under(20),
        ),
        row(
          `The same, over ${count(tenth)} people`,
          "ratio",
          ({ few, many }) => many.seconds / few.seconds,
          atMost(12),
        ),
        row("The same, peak memory", "megabytes", ({ many }) => many.megabytes),
      ],
    },
  };
}
