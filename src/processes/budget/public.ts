import type { World } from "../../engine/world.js";
import { housedIndex, householdIndex } from "../households/public.js";
import type { Guard } from "../user/guard.js";
import type { Budget } from "../user/types.js";
import type { Accounts } from "./accounts.js";

export function publishBudget(accounts: Accounts, _world: World, guard: Guard): Budget {
  const { households } = accounts;
  return {
    wage: (person) => accounts.wage.get(housedIndex(households, person, guard)),
    capital: (household) => accounts.capitalOf(householdIndex(households, household, guard)),
    remittances: (household) => accounts.remittance.get(householdIndex(households, household, guard)),
    pay(household, amount) {
      guard.needActing();
      if (!Number.isFinite(amount)) guard.refuse(`a household cannot be paid ${amount}. Give a finite number.`);
      accounts.credit(householdIndex(households, household, guard), amount);
      if (amount > 0) accounts.flows.capitalBroughtIn += amount;
      else accounts.flows.capitalTakenOut -= amount;
    },
  };
}
