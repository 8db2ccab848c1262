// An escrow marked by a unique token. Each transaction is composed from partial ones, and the release is built on an
// opening that is not submitted yet.
import { makeAddress, outputsOf, scriptHash, type TxBuilder, uniqueTokenName, type UTxO } from "loupe-wallet";
import { only } from "./lib/only.ts";
import type { Party, Sandbox } from "./lib/sandbox.ts";
import { escrowScript as script } from "./validators/escrow.ts";
import { toDoOther, toSpend } from "./validators/helios.ts";

const PRICE = 50_000_000n;
const policyId = scriptHash(script);
const address = makeAddress({ networkId: 0, payment: { scriptHash: policyId } });
const policy = { script, redeemer: toDoOther(0) };

const mintToken = (seed: UTxO) => (tx: TxBuilder) =>
  tx.spend(seed).mint({ [policyId + uniqueTokenName(seed)]: 1n }, policy);

const lock = (token: string, seller: Party, arbiter: Party) => (tx: TxBuilder) =>
  tx.payTo(address, { lovelace: PRICE, [policyId + token]: 1n }, { datum: [token, seller.keyHash, arbiter.keyHash] });

const unlock = (locked: UTxO, token: string) => (tx: TxBuilder) =>
  tx.spend(locked, { script, redeemer: toSpend(0) }).burn({ [policyId + token]: 1n }, policy);

const settle = (token: string, payee: Party) => (tx: TxBuilder) => tx.payTo(payee.address, PRICE, { datum: token });

export default async function escrow(sandbox: Sandbox): Promise<{ address: string; unit: string; seller: Party }> {
  const [buyer, seller, arbiter] = [await sandbox.newParty(), await sandbox.newParty(), await sandbox.newParty()];
  const seed = only(await buyer.wallet.getUtxosMesh());
  const token = uniqueTokenName(seed);

  const keep = buyer.wallet.newTx().apply(mintToken(seed));
  await sandbox.expectRefusal("Mint the token and keep it", keep, [buyer], /the token is not locked/);

  const opening = await buyer.wallet
    .newTx()
    .apply(mintToken(seed))
    .apply(lock(token, seller, arbiter))
    .complete();
  const locked = only(outputsOf(opening).filter(({ output }) => output.address === address));
  const release = await seller.wallet
    .newTx()
    .after(opening)
    .apply(unlock(locked, token))
    .apply(settle(token, seller))
    .requireSigner(arbiter.keyHash)
    .complete();

  await sandbox.signAndSubmit("Open the escrow", opening, [buyer]);

  const early = seller.wallet.newTx().apply(unlock(locked, token)).apply(settle(token, seller));
  await sandbox.expectRefusal("Release without the arbiter", early, [seller], /the arbiter has not signed/);
  const diverted = arbiter.wallet
    .newTx()
    .apply(unlock(locked, token))
    .apply(settle(token, arbiter))
    .requireSigner(arbiter.keyHash);
  await sandbox.expectRefusal("Release to the arbiter", diverted, [arbiter], /the seller is not paid/);

  await sandbox.signAndSubmit("Release to the seller", release, [seller, arbiter]);

  return { address, unit: policyId + token, seller };
}
