// Moves a wallet's funds from the parent chain into the head.
import { decodeUtxo, type HeadCore, type UTxOInput, utxosMadeBy } from "#core";
import { invalid, object, walletError } from "../boundary.ts";
import { addWitnesses } from "../builder/transactions.ts";
import type { Assets, UtxoLike } from "../builder/types.ts";
import { txId } from "../decode.ts";
import { coreOf, type Wallet } from "../wallet.ts";
import { awaitCommit, awaitDeposit } from "./commands.ts";
import { type HydraError, notSent } from "./errors.ts";
import type { DepositRequest } from "./options.ts";
import type { Session } from "./session.ts";

interface Funding {
  /** CIP-30 hex. */
  utxos: string[];
  /** The unsigned payment that makes them, if they are not on the chain yet. */
  payment?: string;
}

const nameOf = ({ txHash, outputIndex }: UTxOInput): string => `${txHash}#${outputIndex}`;

export async function draftDeposit(head: HeadCore, wallet: Wallet, utxos: readonly UtxoLike[]): Promise<string> {
  return head.draftDeposit(coreOf(wallet), await asCip30(wallet, utxos));
}

export async function deposit(head: HeadCore, session: Session, request: DepositRequest): Promise<string> {
  const { wallet, assets, utxos, timeoutMs } = request;
  const core = coreOf(wallet);
  if ((assets === undefined) === (utxos === undefined)) throw invalid("A deposit needs either assets or utxos.");
  const { status, headId } = await head.state();
  if (status !== "Open" && status !== "Initializing")
    throw notSent(`The head is ${status}, and takes funds only when it is Open or Initializing.`);

  const funding = utxos === undefined ? await setAside(wallet, assets) : { utxos: await asCip30(wallet, utxos) };
  const draft = await head.draftDeposit(core, funding.utxos);
  const [payment, signedDraft] = await sign(wallet, funding.payment, draft);
  const id = txId(draft);

  session.requireAlive("the deposit");
  if (payment) await wallet.submitTx(payment);

  // The node may see the deposit before the submission returns.
  const watch = new AbortController();
  const taken = session.run(status === "Open" ? awaitDeposit(id) : awaitCommit(headId), timeoutMs, watch.signal);
  try {
    await Promise.all([taken, wallet.submitTx(signedDraft)]);
    return id;
  } catch (error) {
    throw status === "Open" ? recoverable(error as HydraError, id) : error;
  } finally {
    watch.abort();
  }
}

/** A node deposits whole outputs, so an amount first becomes an output of its own. */
async function setAside(wallet: Wallet, assets: Assets | undefined): Promise<Funding> {
  const payment = await wallet
    .newTx()
    .payTo(await wallet.getChangeAddressBech32(), assets)
    .complete();
  return { payment, utxos: utxosMadeBy(payment).slice(0, 1) };
}

async function asCip30(wallet: Wallet, utxos: readonly UtxoLike[]): Promise<string[]> {
  if (!Array.isArray(utxos)) throw invalid("The utxos must be a list.");
  if (utxos.every((utxo) => typeof utxo === "string")) return utxos;
  const held = new Map((await wallet.getUtxos()).map((hex) => [nameOf(decodeUtxo(hex).input), hex]));
  return utxos.map((utxo: UtxoLike) => {
    if (typeof utxo === "string") return utxo;
    const given = object(utxo, "UTxO");
    const name = nameOf("input" in given ? object(given.input, "UTxO's input") : given);
    const hex = held.get(name);
    if (!hex) throw invalid(`The wallet has no unspent output ${name}.`);
    return hex;
  });
}

async function sign(wallet: Wallet, payment: string | undefined, draft: string): Promise<[string | undefined, string]> {
  // The node's own input, which pays the draft's fee, is not ours to sign for.
  if (!payment) return [undefined, await wallet.signTxReturnFullTx(draft, true)];
  const [first = "", second = ""] = await wallet.signTxs([{ cbor: payment }, { cbor: draft, partialSign: true }]);
  return [addWitnesses(payment, first), addWitnesses(draft, second)];
}

function recoverable({ code, info, tag }: HydraError, depositTxId: string): HydraError {
  const advice = `If the deposit is left on the parent chain, recover("${depositTxId}") takes it back after its deadline.`;
  return Object.assign(walletError(code, `${info} ${advice}`), { depositTxId }, tag && { tag });
}
