const PLACES = ["rural Ecuador", "urban Ecuador", "New York"];
const REGION_NAMES = ["rural", "urban", "newYork"];
const WORDS = { income: "income", wealth: "wealth", sent: "remittance sent", received: "remittance received" };

/** Rehm and Naqvi (2013), Table 4: region, amount, mean and standard deviation. */
const AMOUNTS = [
  [0, "income", 230, 24],
  [1, "income", 450, 45],
  [2, "income", 13100, 1380],
  [0, "wealth", 1300, 2130],
  [1, "wealth", 700, 1150],
  [2, "wealth", 12500, 1890],
  [1, "sent", 225, 460],
  [2, "sent", 5100, 1540],
  [0, "received", 530, 2250],
  [1, "received", 175, 1400],
] as const;

export const POPULATIONS = [107000, 109000, 9900].map((published, region) => ({
  quantity: `${REGION_NAMES[region]}Population`,
  label: `People in ${PLACES[region]}`,
  region,
  published,
}));

export const MOMENTS = AMOUNTS.flatMap(([region, amount, mean, sd]) => {
  const quantity = REGION_NAMES[region] + amount[0].toUpperCase() + amount.slice(1);
  const what = `${WORDS[amount]} in ${PLACES[region]} ($)`;
  return [
    { quantity, label: `Mean ${what}`, region, amount, moment: "mean", published: mean },
    { quantity: `${quantity}Sd`, label: `SD of ${what}`, region, amount, moment: "sd", published: sd },
  ] as const;
});
