import { decodeUtxo, decodeValue, DraftCore, type Protocol } from "#core";
import { invalid, object } from "../boundary.ts";
import { connect, type Services } from "../connection.ts";
import { evaluate } from "../evaluator.ts";
import { utxosJson } from "../utxos-json.ts";
import { describeBalanced } from "./balanced-tx.ts";
import type * as Types from "./types.ts";
import type {
  Anchor,
  Assets,
  CredentialLike,
  Data,
  DRepWitness,
  Quantity,
  Script,
  StakeWitness,
  Utxos,
  Witness,
} from "./types.ts";

export interface TxBuilderOptions extends Omit<Services, "submitter"> {
  /** 0 for a test network, 1 for mainnet. */
  networkId: number;
  /** In place of the fetcher's. With these and `selectFrom`, no fetcher is needed. */
  parameters?: Protocol;
}

/** Adds its steps to a builder. */
export type Helper = (builder: TxBuilder) => unknown;

/** Each step adds to this builder and returns it. Whatever is wrong with a step is reported by `complete`. */
export class TxBuilder {
  readonly #draft: DraftCore;
  #helpers: Promise<unknown>[] = [];
  #helpersAtWork = 0;
  #hooks: Helper[] = [];
  #selector?: Types.CoinSelector;
  #evaluator?: Types.Evaluator;

  constructor(options: TxBuilderOptions);
  /** @internal */
  constructor(draft: DraftCore); // eslint-disable-line @typescript-eslint/unified-signatures -- only the first is published
  constructor(from: TxBuilderOptions | DraftCore) {
    this.#draft =
      from instanceof DraftCore
        ? from
        : DraftCore.standAlone(object(from, "options").networkId, connect(from, from.parameters));
  }

  /** With no lovelace named, the output gets its minimum. */
  payTo(address: string, assets?: Assets, options?: Types.OutputOptions): this {
    return this.#add("payTo", { address, assets }, options);
  }

  /** Puts a reference script in an output: by default at the wallet's own address. */
  deployScript(script: Script, address?: string): this {
    return this.#add("deployScript", { script, address });
  }

  /** Spends every output, and sends there all that the other steps and the fee leave. */
  sendEverythingTo(address: string): this {
    return this.#add("sendEverythingTo", { address });
  }

  /** `datum` is for an output that holds only its hash. */
  spend(utxos: Utxos, options?: Witness & { datum?: Data }): this {
    return this.#add("spend", { utxos: forCore(utxos) }, options);
  }

  /** Reference inputs. */
  readFrom(utxos: Utxos): this {
    return this.#add("readFrom", { utxos: forCore(utxos) });
  }

  attachScript(script: Script): this {
    return this.#add("attachScript", { script });
  }

  attachDatum(datum: Data): this {
    return this.#add("attachDatum", { datum });
  }

  /** A key hash or an address. A stake address stands for its stake key. */
  requireSigner(signer: string): this {
    return this.#add("requireSigner", { signer });
  }

  /** Signatures to pay for beyond the required ones and the wallet's. By default, the fewest that native scripts need. */
  expectSigners(count: number): this {
    return this.#add("expectSigners", { value: count });
  }

  mint(assets: Assets, options?: Witness): this {
    return this.#add("mint", { assets }, options);
  }

  burn(assets: Assets, options?: Witness): this {
    return this.#add("burn", { assets }, options);
  }

  /** CIP-25. */
  mintNft(token: Types.Token): this {
    return this.#add("mintNft", {}, token);
  }

  /** CIP-27. `rate` is a decimal such as "0.05". It counts only as the policy's first mint. */
  mintRoyalty(royalty: Types.Policy & { rate: string; address?: string }): this {
    return this.#add("mintRoyalty", {}, royalty);
  }

  /** CIP-68: the user token, and the reference token whose datum holds the metadata. */
  mintWithReference(token: Types.ReferencedToken): this {
    return this.#add("mintWithReference", {}, token);
  }

  /** CIP-20. */
  message(text: string | readonly string[]): this {
    return this.#add("message", { text });
  }

  metadata(label: Quantity, value: Types.Metadata): this {
    return this.#add("metadata", { label, value });
  }

  registerStake(options?: StakeWitness): this {
    return this.#add("registerStake", {}, options);
  }

  deregisterStake(options?: StakeWitness & { refund?: Quantity }): this {
    return this.#add("deregisterStake", {}, options);
  }

  delegate(options: Types.Delegation): this {
    return this.#add("delegate", {}, options);
  }

  /** By default all the rewards, where the fetcher can tell how much that is. */
  withdraw(options?: StakeWitness & { lovelace?: Quantity }): this {
    return this.#add("withdraw", {}, options);
  }

  registerPool(pool: Types.PoolRegistration): this {
    return this.#add("registerPool", {}, pool);
  }

  retirePool(options: { pool: string; epoch: number }): this {
    return this.#add("retirePool", {}, options);
  }

  registerDRep(options?: DRepWitness & { anchor?: Anchor }): this {
    return this.#add("registerDRep", {}, options);
  }

  updateDRep(options?: DRepWitness & { anchor?: Anchor }): this {
    return this.#add("updateDRep", {}, options);
  }

  retireDRep(options?: DRepWitness & { refund?: Quantity }): this {
    return this.#add("retireDRep", {}, options);
  }

  authorizeCommitteeKey(options: Witness & { cold?: CredentialLike; hot: CredentialLike }): this {
    return this.#add("authorizeCommitteeKey", {}, options);
  }

  resignFromCommittee(options: Witness & { cold?: CredentialLike; anchor?: Anchor }): this {
    return this.#add("resignFromCommittee", {}, options);
  }

  vote(ballot: Types.Ballot): this {
    return this.#add("vote", {}, ballot);
  }

  propose(proposal: Types.Proposal): this {
    return this.#add("propose", {}, proposal);
  }

  /** To the treasury. */
  donate(lovelace: Quantity): this {
    return this.#add("donate", { value: lovelace });
  }

  /** A slot, or a time. */
  validFrom(start: Quantity | Date): this {
    return this.#add("validFrom", { value: start });
  }

  /** The first slot, or time, at which it is no longer valid. */
  validUntil(end: Quantity | Date): this {
    return this.#add("validUntil", { value: end });
  }

  changeTo(address: string): this {
    return this.#add("changeTo", { address });
  }

  /** Selects inputs and collateral from these alone. */
  selectFrom(utxos: Utxos): this {
    return this.#add("selectFrom", { utxos: forCore(utxos) });
  }

  /** Builds on a transaction that is not submitted yet: its inputs are gone, and its outputs can be spent. */
  after(tx: string): this {
    return this.#add("after", { tx });
  }

  useCollateral(utxos: Utxos): this {
    return this.#add("useCollateral", { utxos: forCore(utxos) });
  }

  collateralChangeTo(address: string): this {
    return this.#add("collateralChangeTo", { address });
  }

  minimumFee(lovelace: Quantity): this {
    return this.#add("minimumFee", { value: lovelace });
  }

  padFee(lovelace: Quantity): this {
    return this.#add("padFee", { value: lovelace });
  }

  selectWith(selector: Types.CoinSelector): this {
    this.#selector = selector;
    return this;
  }

  evaluateWith(evaluator: Types.Evaluator): this {
    this.#evaluator = evaluator;
    return this;
  }

  /** Lets a helper add its steps. `complete` waits for one that is async. */
  apply(helper: Helper): this {
    const outcome = this.#run(helper);
    // Its failure is reported by `complete`.
    outcome.catch(() => undefined);
    this.#helpers.push(outcome);
    return this;
  }

  /** Hooks run in order when `complete` is called, and may add steps. */
  beforeComplete(hook: Helper): this {
    this.#hooks.push(hook);
    return this;
  }

  clone(): TxBuilder {
    // The copy would lack the steps that are still to come.
    if (this.#helpersAtWork > 0) throw invalid("An async helper is still adding steps. Use `await helper(builder)`.");
    const copy = new TxBuilder(this.#draft.copy());
    copy.#helpers = [...this.#helpers];
    [copy.#hooks, copy.#selector, copy.#evaluator] = [[...this.#hooks], this.#selector, this.#evaluator];
    return copy;
  }

  /** Selects inputs and collateral, runs the scripts and balances. Gives CBOR hex, and leaves the builder as it was. */
  async complete(): Promise<string> {
    for (const helper of this.#helpers) await helper;
    const copy = this.clone();
    // Each is taken off first, so that it can itself complete the transaction so far.
    for (let hook; (hook = copy.#hooks.shift());) await hook(copy);
    for (const helper of copy.#helpers) await helper;

    const [selector, evaluator] = [copy.#selector, copy.#evaluator];
    const decoded = (utxos: string[]): ReturnType<typeof decodeUtxo>[] => utxos.map((utxo) => decodeUtxo(utxo));
    const byUnit = (value: string): Record<string, bigint> =>
      Object.fromEntries(decodeValue(value).map(({ unit, quantity }) => [unit, BigInt(quantity)]));
    return copy.#draft.complete(
      evaluate,
      selector && ((needed: string, utxos: string[]) => selector(decoded(utxos), byUnit(needed))),
      evaluator && ((tx: string, utxos: string[]) => evaluator.evaluateTx(tx, decoded(utxos))),
    );
  }

  async #run(helper: Helper): Promise<void> {
    const result = helper(this);
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") return;
    this.#helpersAtWork++;
    try {
      await result;
    } finally {
      this.#helpersAtWork--;
    }
  }

  #add(step: string, args: object, options?: object): this {
    const { redeemer } = (options ?? {}) as Witness;
    const delayed =
      typeof redeemer === "function" && ((tx: string, utxos: string[]) => redeemer(describeBalanced(tx, utxos)));
    this.#draft.add(step, { ...args, options: delayed ? { ...options, redeemer: delayed } : options });
    return this;
  }
}

function forCore(utxos: Utxos): unknown {
  const one = (utxo: Types.UtxoLike): unknown =>
    typeof utxo === "object" && utxo && "output" in utxo ? { utxosJson: utxosJson([utxo]) } : utxo;
  return Array.isArray(utxos) ? utxos.map(one) : one(utxos as Types.UtxoLike);
}
