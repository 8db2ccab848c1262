// A treasury that any two of three keys can spend from. The validator is a native script.
import { makeAddress, type NativeScript, scriptHash } from "loupe-wallet";
import type { Party, Sandbox } from "./lib/sandbox.ts";

export default async function multisig(sandbox: Sandbox): Promise<{ treasury: string; supplier: Party }> {
  const [alice, bob, carol] = [await sandbox.newParty(), await sandbox.newParty(), await sandbox.newParty()];
  const supplier = await sandbox.newParty();
  const script: NativeScript = {
    type: "atLeast",
    required: 2,
    scripts: [alice, bob, carol].map(({ keyHash }) => ({ type: "sig", keyHash })),
  };
  const treasury = makeAddress({ networkId: 0, payment: { scriptHash: scriptHash(script) } });

  const deposit = await alice.wallet.newTx().payTo(treasury, 100_000_000n).complete();
  await sandbox.signAndSubmit("Fund the treasury", deposit, [alice]);

  // The treasury pays the fee too. By default it covers the fewest signatures that satisfy the script.
  const payment = bob.wallet
    .newTx()
    .spend(await sandbox.provider.fetchAddressUTxOs(treasury), { script })
    .payTo(supplier.address, 30_000_000n)
    .changeTo(treasury);

  await sandbox.expectRefusal("Pay with one signature", payment, [bob], /native script/i);
  await sandbox.signAndSubmit("Pay with two signatures", await payment.complete(), [bob, carol]);

  return { treasury, supplier };
}
