import type { World } from "../../engine/world.js";
import { Accounts } from "../../processes/budget/accounts.js";
import { budget, pricesIn } from "../../processes/budget/index.js";
import { minBirthInterval } from "../../processes/families/birth-interval.js";
import { families } from "../../processes/families/index.js";
import type { Founding } from "../../processes/founding.js";
import { Hosts } from "../../processes/households/hosts.js";
import { Households } from "../../processes/households/households.js";
import { livingArrangements } from "../../processes/households/index.js";
import type { Kin } from "../../processes/kin/kin.js";
import { marriageMarket } from "../../processes/marriage/index.js";
import { Migration } from "../../processes/migration/index.js";
import { livingApart, timeAbroad } from "../../processes/migration/separation.js";
import { neighbourhood } from "../../processes/network/index.js";
import { Network } from "../../processes/network/network.js";
import type { Process } from "../../processes/process.js";
import type { Inputs } from "./inputs.js";
import type { Hazards } from "./simulation/hazards.js";

/** What makes one life depend on another, in the scenario's own words. Empty where lives are independent. */
export function interactions(inputs: Inputs, hazards: Pick<Hazards, "usesCovariate">): string[] {
  return [
    ...familyInteractions(inputs, hazards),
    ...(inputs.netMigration?.departures.length ? ["netMigration"] : []),
    ...(inputs.adjustments.some(({ keepAverage }) => keepAverage) ? ["keepAverage"] : []),
    ...(inputs.alignments?.length ? ["align"] : []),
  ];
}

/** Those for which people need kin. */
export function familyInteractions(inputs: Inputs, hazards: Pick<Hazards, "usesCovariate">): string[] {
  const blocks = (["marriageMarket", "households", "network", "budget", "migration"] as const).filter(
    (block) => inputs[block] !== undefined,
  );
  return hazards.usesCovariate("children") ? [...blocks, "rates that depend on children"] : blocks;
}

/** The processes that link people, and what they share. */
export interface Links {
  /** Each builds on those before it, and hears news after them. */
  readonly processes: readonly Process[];
  readonly households?: Households;
  readonly network?: Network;
  readonly accounts?: Accounts;
  readonly migration?: Migration;
}

export function linkingProcesses(inputs: Inputs, hazards: Hazards, world: World, kin: Kin, founding: Founding): Links {
  const processes: Process[] = [];
  if (inputs.migration) {
    if (hazards.usesCovariate("apart")) processes.push(livingApart(kin));
    if (hazards.usesCovariate("yearsAbroad")) processes.push(timeAbroad(hazards.highestLevel("yearsAbroad")));
  }
  if (inputs.marriageMarket) {
    const rates = {
      weddings: hazards.weddingsUpTo(inputs.marriageMarket.maxWives),
      otherMoves: hazards.otherMaritalMoves(),
    };
    processes.push(marriageMarket(inputs.marriageMarket, { ...rates, kin, founding }));
  }
  // Families that exist only for a user's process to read must not move anyone's rates.
  const keepsParities = familyInteractions(inputs, hazards).length === 0 && hazards.usesCovariate("parity");
  const minInterval = minBirthInterval(hazards);
  processes.push(families(kin, founding, { adultAge: inputs.adultAge, minInterval, keepsParities }));
  if (!inputs.households) return { processes };

  const households = new Households(world, kin, inputs.adultAge);
  const network = inputs.network && new Network(world, households, kin, inputs.network.occupancy);
  const leaveHomeAge = inputs.households.leaveHomeAge ?? (inputs.marriageMarket ? Infinity : inputs.adultAge);
  processes.push(livingArrangements({ households, kin, network, founding, leaveHomeAge }));
  if (network) processes.push(neighbourhood(network, households, founding));
  if (!inputs.budget) return { processes, households, network };

  const migrationCost = inputs.migration?.cost ?? 0;
  const retirementAge = inputs.retirement?.age ?? Infinity;
  const accounts = new Accounts(world, households, pricesIn(inputs.start, inputs.budget, migrationCost));
  processes.push(budget(inputs.budget, { accounts, households, kin, network, retirementAge, migrationCost }));
  if (!inputs.migration || !network) return { processes, households, network, accounts };

  const hosts = new Hosts(world, households, kin, network);
  const migration = new Migration(inputs.migration, {
    ...{ households, network, accounts, kin, founding },
    returnRates: hazards.has("return") ? hazards.of("return") : undefined,
    findHost: (child) => hosts.find(child),
  });
  return { processes: [...processes, migration], households, network, accounts, migration };
}
