import { type Protocol, ProviderCore, type UTxO } from "#core";
import { text } from "./boundary.ts";

export type NetworkName = "mainnet" | "preprod" | "preview";

const cores = new WeakMap<object, ProviderCore>();

export const providerCoreOf = (candidate: object | undefined): ProviderCore | undefined =>
  candidate && cores.get(candidate);

/** A fetcher and a submitter. A wallet that is given one discovers all its addresses, and verifies inputs. */
export class Provider {
  readonly #core: ProviderCore;

  /** @internal */
  constructor(core: ProviderCore) {
    this.#core = core;
    cores.set(this, core);
  }

  /** With `unit`, only those that hold it. */
  async fetchAddressUTxOs(address: string, unit?: string): Promise<UTxO[]> {
    const utxos: UTxO[] = await this.#core.addressUtxos(text(address, "address"));
    return unit ? utxos.filter(({ output }) => output.amount.some((asset) => asset.unit === unit)) : utxos;
  }

  /** A transaction's outputs, spent or not. An unknown transaction has none. */
  async fetchUTxOs(txHash: string, index?: number): Promise<UTxO[]> {
    const utxos: UTxO[] = await this.#core.transactionOutputs(text(txHash, "transaction id"));
    return index === undefined ? utxos : utxos.filter(({ input }) => input.outputIndex === index);
  }

  /** Those in force now. */
  async fetchProtocolParameters(): Promise<Protocol> {
    return JSON.parse(await this.#core.parameters());
  }

  /** For Plutus V1, V2 and V3. */
  async fetchCostModels(): Promise<number[][]> {
    return (await this.fetchProtocolParameters()).costModels ?? [];
  }

  async submitTx(tx: string): Promise<string> {
    return this.#core.submit(text(tx, "transaction"));
  }
}

export interface BlockfrostOptions {
  /** A server of your own. Without it, the project id says which network is meant. */
  url?: string;
  projectId?: string;
  /** Where transactions go, for a server that takes none itself: a cardano-submit-api, say. */
  submitUrl?: string;
}

export class BlockfrostProvider extends Provider {
  /** Takes a project id; or a URL, and a project id if that server needs one. */
  constructor(source: string | BlockfrostOptions, projectId?: string) {
    const options: BlockfrostOptions = typeof source === "string" ? { url: source, projectId } : source;
    super(connect(false, options?.url ?? options?.projectId, options?.projectId, options?.submitUrl));
  }
}

export interface KoiosOptions {
  /** A server of your own, in place of `network`. */
  url?: string;
  network?: NetworkName;
  token?: string;
}

export class KoiosProvider extends Provider {
  /** Takes a network's name or a URL, and optionally a token. */
  constructor(source: NetworkName | (string & {}) | KoiosOptions, token?: string) {
    const options: KoiosOptions = typeof source === "string" ? { url: source, token } : source;
    super(connect(true, options?.url ?? options?.network, options?.token));
  }
}

function connect(isKoios: boolean, place: unknown, token: unknown, submitUrl?: unknown): ProviderCore {
  // Mesh's providers take an API version in the token's place.
  return new ProviderCore(
    isKoios,
    text(place, "provider's URL, network or project id"),
    typeof token === "string" ? token : undefined,
    submitUrl == null ? undefined : text(submitUrl, "submitUrl"),
  );
}
