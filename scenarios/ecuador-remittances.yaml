# Rehm and Naqvi (2013): families move between rural Ecuador, urban Ecuador and New York, and send money home.
# A number is published (in that paper), fitted (to its Table 4, by bench/remittances-screen.mjs) or assumed.
# docs/remittances.md gives the reason for each reading, and says which of the paper's results are missed.
format: 1
model: remittances
name: Ecuador and New York
description: Rehm and Naqvi's (2013) families, migration and remittances, 227,000 people for 400 steps
seed: 1

size: 227000 # published (§3.4): about 50,000 families
represents: 227000 # published; a run of another size is weighted to this
steps: 400 # published (Table 4)
flowsFrom: 220 # published (Fig. 2)

familySize: { mean: 4, sd: 1.8 } # published (Table 3)
income:
  rural: 230 # published (Table 3), as are the next two
  urban: 450
  newYork: 1100 # a month
  spread: 0.1 # fitted: Table 4's standard deviations are a tenth of the means
consume: 0.3 # published (Table 3)
remit: 0.3 # published (Table 3)
startingWealth: 3666 # fitted to New York's population, which is very sensitive to it; uniform from 0 to this
urbanJobs: 0.55 # assumed: what Table 3's 45% of rural jobs leaves
cost:
  departure: 5000 # published (Table 3)
  return: 0 # fitted: 0 comes nearer than 5,000
weights:
  family: 0.5 # published (Table 3), as are the next three
  income: 0.5
  jobs: 0.5
  cost: 15
  scale: 1 # assumed: Eq. 2's rho is never defined
draws: 3 # published (Table 3)

# All fitted. The other choices are in the comments.
readings:
  newYorkPay: yearly # comparedMonthly, monthly
  order: algorithm # equation
  incomeDrawn: onArrival # eachStep
  receipts: nextStep # sameStep
  noReceiver: lost # kept
  ruralRemittance: kept # lost
  base: current # none, rural
  family: share # ratio
  unlimitedJobs: open # neutral
  shortfall: forgiven # debt
  choosing: together # inTurn
  tie: stay # random
  familyRounding: up # nearest
