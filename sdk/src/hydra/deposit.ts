// The calls that move a wallet's funds from the parent chain into the head, in their order.
import { type HeadCore, recoveryAdvice, utxoSetAside } from "#core";
import { invalid, object } from "../boundary.ts";
import { addWitnesses } from "../builder/transactions.ts";
import type { Assets, UtxoLike } from "../builder/types.ts";
import { txId } from "../decode.ts";
import { coreOf, type Wallet } from "../wallet.ts";
import { type HydraError, hydraError } from "./errors.ts";
import type { DepositRequest } from "./options.ts";
import type { Session } from "./session.ts";

export async function draftDeposit(head: HeadCore, wallet: Wallet, utxos: readonly UtxoLike[]): Promise<string> {
  const core = coreOf(wallet);
  if (!Array.isArray(utxos)) throw invalid("The utxos must be a list.");
  return head.draftDeposit(core, utxos.map(hexOrName));
}

export async function deposit(head: HeadCore, session: Session, request: DepositRequest): Promise<string> {
  const { wallet, assets, utxos, timeoutMs } = request;
  coreOf(wallet);
  if ((assets === undefined) === (utxos === undefined)) throw invalid("A deposit needs either assets or utxos.");
  const intake = await head.intake();

  const payment = utxos === undefined ? await setAside(wallet, assets) : undefined;
  const draft = await draftDeposit(head, wallet, payment ? [utxoSetAside(payment)] : (utxos as UtxoLike[]));
  const [signedPayment, signedDraft] = await sign(wallet, payment, draft);
  const id = txId(draft);

  session.requireAlive("the deposit");
  if (signedPayment) await wallet.submitTx(signedPayment);
  session.requireAlive("the deposit");

  // The node may see the deposit before the submission returns.
  const watch = new AbortController();
  try {
    await Promise.all([
      session.run({ type: "watch", intake, id }, timeoutMs, watch.signal),
      wallet.submitTx(signedDraft),
    ]);
    return id;
  } catch (error) {
    const advice = recoveryAdvice(intake, id);
    if (!advice) throw error;
    const { code, info, tag } = error as HydraError;
    throw Object.assign(hydraError({ code, info: `${info} ${advice}`, tag }), { depositTxId: id });
  } finally {
    watch.abort();
  }
}

/** A node deposits whole outputs, so an amount first becomes an output of its own. Gives the unsigned payment. */
async function setAside(wallet: Wallet, assets: Assets | undefined): Promise<string> {
  return wallet
    .newTx()
    .payTo(await wallet.getChangeAddressBech32(), assets)
    .complete();
}

function hexOrName(utxo: UtxoLike): string | { name: string } {
  if (typeof utxo === "string") return utxo;
  const given = object(utxo, "UTxO");
  const { txHash, outputIndex } = "input" in given ? object(given.input, "UTxO's input") : given;
  return { name: `${txHash}#${outputIndex}` };
}

async function sign(wallet: Wallet, payment: string | undefined, draft: string): Promise<[string | undefined, string]> {
  // The node's own input, which pays the draft's fee, is not ours to sign for.
  if (!payment) return [undefined, await wallet.signTxReturnFullTx(draft, true)];
  const [first = "", second = ""] = await wallet.signTxs([{ cbor: payment }, { cbor: draft, partialSign: true }]);
  return [addWitnesses(payment, first), addWitnesses(draft, second)];
}
