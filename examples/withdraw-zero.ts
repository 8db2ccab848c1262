// Several inputs checked by one withdrawal of zero. The redeemers hold positions in the transaction, which are known
// only once it is balanced, so they are given as functions.
import { type BalancedTx, decodeData, makeAddress, scriptHash, type UTxO } from "loupe-wallet";
import { only } from "./lib/only.ts";
import type { Party, Sandbox } from "./lib/sandbox.ts";
import { toDoOther, toSpend } from "./validators/helios.ts";
import { payoutsScript as script } from "./validators/payouts.ts";

const credential = { scriptHash: scriptHash(script) };
const address = makeAddress({ networkId: 0, payment: credential });
const stakeAddress = makeAddress({ networkId: 0, stake: credential });

export default async function withdrawZero(
  sandbox: Sandbox,
): Promise<{ address: string; stakeAddress: string; payees: Party[] }> {
  const [employer, courier] = [await sandbox.newParty(), await sandbox.newParty()];
  const payees = [await sandbox.newParty(), await sandbox.newParty(), await sandbox.newParty()];

  // Even a withdrawal of zero needs a registered account.
  const setUp = employer.wallet.newTx().registerStake({ script, redeemer: toDoOther(0) });
  for (const { keyHash } of payees) setUp.payTo(address, 20_000_000n, { datum: keyHash });
  await sandbox.signAndSubmit("Register the script, and lock three payouts", await setUp.complete(), [employer]);

  const locked = await sandbox.provider.fetchAddressUTxOs(address);
  const payeeOf = ({ output }: UTxO): string =>
    only(payees.filter(({ keyHash }) => keyHash === decodeData(output.plutusData ?? ""))).address;

  // For each of the script's inputs, in the ledger's order: its position, and that of the output that pays it out.
  const positions = (tx: BalancedTx) =>
    tx.inputs
      .filter(({ output }) => output.address === address)
      .map((utxo) => [tx.inputIndex(utxo), tx.outputIndex((output) => output.address === payeeOf(utxo))]);

  function payOut(lovelace: bigint) {
    const builder = courier.wallet
      .newTx()
      .spend(locked, { script, redeemer: (tx) => toSpend(tx.withdrawalIndex(stakeAddress)) })
      .withdraw({ script, lovelace: 0n, redeemer: (tx) => toDoOther(positions(tx)) });
    for (const payee of payees) builder.payTo(payee.address, lovelace);
    return builder;
  }

  const unchecked = courier.wallet.newTx().spend(locked, { script, redeemer: toSpend(0) });
  await sandbox.expectRefusal("Spend without the withdrawal", unchecked, [courier], /the withdrawal is missing/);
  await sandbox.expectRefusal("Pay out too little", payOut(19_000_000n), [courier], /a payee is not paid in full/);
  await sandbox.signAndSubmit("Pay out all three", await payOut(20_000_000n).complete(), [courier]);

  return { address, stakeAddress, payees };
}
