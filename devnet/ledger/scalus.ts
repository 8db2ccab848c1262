// Scalus judges each transaction afresh, on the devnet's own state. That allows a mempool and rollbacks, and keeps
// its faults in remembering rewards and DReps out of the way.
import type * as Library from "scalus";
import { credentialOf } from "./address.ts";
import { encode, type Encodable, type Item } from "./cbor.ts";
import type { Clock } from "./clock.ts";
import { checkSignaturesAndNetwork, standInFor, withMoreLovelace } from "./closing-account.ts";
import { parameters } from "./parameters.ts";
import { Emulator, Scalus, SlotConfig } from "./scalus-library.ts";
import type { State } from "./state.ts";
import { writeReference, type Transaction } from "./transaction.ts";

export const BAD_SIGNATURES = "Invalid verified signatures";

const slotConfig = (clock: Clock): Library.SlotConfig => new SlotConfig(clock.systemStart * 1000, 0, 1000);

function encodeInputs(tx: Transaction, resolve: (reference: string) => Item | undefined): Buffer {
  const utxos = new Map<Encodable, Encodable>();
  for (const reference of new Set([...tx.inputs, ...tx.collateral, ...tx.referenceInputs])) {
    const output = resolve(reference);
    if (!output) throw new Error(`BadInputsUTxO: ${reference} is spent or unknown`);
    utxos.set(writeReference(reference), output);
  }
  return encode(utxos);
}

function seedCredential(id: string): Pick<Library.StakeRegistration, "credentialType" | "credentialHash"> {
  const { type, hash } = credentialOf(id);
  return { credentialType: type, credentialHash: hash };
}

/** Scalus charges a pool's update as it does a registration, so it is shown an input that holds this much more. */
function depositsNotDue(tx: Transaction, state: State): bigint {
  const updates = tx.steps.filter((step) => step.kind === "registerPool" && state.pools.has(step.pool));
  return BigInt(updates.length) * BigInt(parameters.stakePoolDeposit);
}

/** Throws the ledger's reason for refusing the transaction. */
export function checkWithScalus(tx: Transaction, state: State, clock: Clock): void {
  const standIn = standInFor(tx);
  const extra = (standIn?.lovelace ?? 0n) + depositsNotDue(tx, state);
  // More in a collateral input would upset the collateral's own sum.
  const padded = tx.inputs.find((input) => !tx.collateral.includes(input)) ?? tx.inputs[0];
  const resolve = (reference: string): Item | undefined => {
    const output = state.findUnspent(reference);
    return output && extra > 0n && reference === padded ? withMoreLovelace(output, extra) : output?.item;
  };
  const emulator = Emulator.withState(
    {
      utxos: encodeInputs(tx, resolve),
      stakeRegistrations: [...state.accounts]
        .filter(([, account]) => account.registered)
        .map(([stakeAddress, { rewards }]) => ({
          ...seedCredential(stakeAddress),
          rewards: standIn?.accounts.includes(stakeAddress) ? 0n : rewards,
        })),
      poolRegistrations: [...state.pools.values()].map(({ certificate }) => ({ params: certificate })),
      drepRegistrations: [...state.registeredDreps()].map(([id, { deposit }]) => ({ ...seedCredential(id), deposit })),
    },
    slotConfig(clock),
  );
  emulator.setSlot(clock.slot);
  const { isSuccess, error, logs = [] } = emulator.submitTx(standIn?.bytes ?? tx.bytes);
  if (standIn && (isSuccess || error?.startsWith(BAD_SIGNATURES))) checkSignaturesAndNetwork(tx);
  else if (!isSuccess) throw new Error([error, ...logs].join("\n"));
}

/** Gives the reason for a refusal by a ledger that has only outputs, and an empty account for each withdrawal. */
export function refusalOnOutputs(
  tx: Transaction,
  resolve: (reference: string) => Item | undefined,
  clock: Clock,
): string | undefined {
  const stakeRegistrations = [...tx.withdrawals.keys()].map((account) => ({ ...seedCredential(account), rewards: 0n }));
  const emulator = Emulator.withState({ utxos: encodeInputs(tx, resolve), stakeRegistrations }, slotConfig(clock));
  emulator.setSlot(clock.slot);
  const { isSuccess, error, logs = [] } = emulator.submitTx(tx.bytes);
  return isSuccess ? undefined : [error, ...logs].join("\n");
}

/** Runs the transaction's Plutus scripts and gives their budgets. */
export function evaluateScripts(
  tx: Transaction,
  resolve: (reference: string) => Item | undefined,
  clock: Clock,
): Library.Scalus.Redeemer[] {
  const costModels = Object.values(parameters.costModels);
  return Scalus.evalPlutusScripts(tx.bytes, encodeInputs(tx, resolve), slotConfig(clock), costModels);
}
