// The ledger's rules about accounts, pools and governance that Scalus leaves out. Errors carry the ledger's names.
import { credentialOf } from "./address.ts";
import { STANDING_DREPS } from "./certificate.ts";
import { poolStatus } from "./pool-figures.ts";
import type { State } from "./state.ts";
import type { Transaction } from "./transaction.ts";

function checkWithdrawals(tx: Transaction, state: State): void {
  for (const [stakeAddress, amount] of tx.withdrawals) {
    const account = state.accounts.get(stakeAddress);
    if (!account?.registered || account.rewards !== amount)
      throw new Error(
        `WithdrawalsNotInRewardsCERTS: ${stakeAddress} must be registered and withdraw its whole balance`,
      );
    if (credentialOf(stakeAddress).type === "key" && !account.drep)
      throw new Error(`ConwayWdrlNotDelegatedToDRep: ${stakeAddress} has not delegated its vote`);
  }
}

function checkGovernance(tx: Transaction, state: State): void {
  const slot = state.blocks.at(-1)?.slot ?? 0;
  const pools = new Set([...state.pools].flatMap(([id, pool]) => (poolStatus(pool, slot) === "retired" ? [] : id)));
  const dreps = new Set([...state.registeredDreps().keys(), ...STANDING_DREPS]);
  for (const step of tx.steps) {
    if (step.kind === "registerPool") pools.add(step.pool);
    else if (step.kind === "registerDrep") dreps.add(step.drep);
    else if ("pool" in step && !pools.has(step.pool)) throw new Error(`StakePoolNotRegistered: ${step.pool}`);
    else if ("drep" in step && !dreps.has(step.drep)) throw new Error(`DRepNotRegistered: ${step.drep}`);
    else if (step.kind === "retireDrep") dreps.delete(step.drep);
  }
  for (const { role, voter, proposal } of tx.votes) {
    if (!state.proposals.has(proposal)) throw new Error(`GovActionsDoNotExist: ${proposal}`);
    if (state.proposals.get(proposal)?.closed) throw new Error(`VotingOnExpiredGovAction: ${proposal}`);
    if (role !== "committee" && !(role === "pool" ? pools : dreps).has(voter))
      throw new Error(`VotersDoNotExist: ${voter}`);
  }
}

export function checkExtraRules(tx: Transaction, state: State): void {
  // A transaction that admits a failing script only forfeits its collateral.
  if (!tx.isValid) return;
  checkWithdrawals(tx, state);
  checkGovernance(tx, state);
}
