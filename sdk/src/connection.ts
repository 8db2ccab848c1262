import { Connection, type Protocol, type UTxO } from "#core";
import { utf8 } from "#platform";
import { requireMethods, toJson } from "./boundary.ts";
import { LastAnswer } from "./last-answer.ts";
import { type NetworkName, providerCoreOf } from "./providers.ts";
import { asList, utxosJson } from "./utxos-json.ts";

/** The part of Mesh's fetcher that a wallet calls. */
export interface Fetcher {
  fetchAddressUTxOs(address: string): Promise<UTxO[]>;
  fetchUTxOs(txHash: string): Promise<UTxO[]>;
  fetchProtocolParameters?(epoch?: number): Promise<Protocol>;
  fetchCostModels?(epoch?: number): Promise<number[][]>;
}

export interface Submitter {
  submitTx(tx: string): Promise<string>;
}

export interface Services {
  fetcher?: Fetcher;
  submitter?: Submitter;
  /** The chain's clock, for a fetcher that cannot tell it. Loupe's providers are checked against it. */
  network?: NetworkName | { magic: number; zeroTime: number; zeroSlot?: number; slotLength?: number };
}

/** The core talks to a provider of ours directly, and to any other object through its methods. */
export function connect({ fetcher, submitter, network }: Services, given?: Protocol): Connection {
  // A fetcher that serves only signing may lack the other methods.
  if (fetcher != null && !fetcher.fetchUTxOs) requireMethods(fetcher, "fetcher", "fetchAddressUTxOs");
  if (submitter != null) requireMethods(submitter, "submitter", "submitTx");

  function needed(method: keyof Fetcher): Required<Fetcher> {
    if (!fetcher) throw new Error("none was given to this wallet.");
    if (typeof fetcher[method] !== "function") throw new Error(`it has no method ${method}.`);
    return fetcher as Required<Fetcher>;
  }

  const last = new LastAnswer();
  const connection = new Connection(
    {
      addressUtxos: async (address) => utf8(utxosJson(await needed("fetchAddressUTxOs").fetchAddressUTxOs(address))),
      async utxosIfChanged(addresses, hasLast) {
        const ask = async (address: string): Promise<readonly UTxO[]> =>
          asList(await needed("fetchAddressUTxOs").fetchAddressUTxOs(address));
        const lists = await Promise.all(addresses.map(ask));
        return last.repeats(lists) && hasLast ? undefined : utf8(utxosJson(([] as UTxO[]).concat(...lists)));
      },
      transactionOutputs: async (txHash) => utf8(utxosJson(await needed("fetchUTxOs").fetchUTxOs(txHash))),
      async parameters() {
        const parameters = given ?? (await needed("fetchProtocolParameters").fetchProtocolParameters());
        // Several of Mesh's providers have this method only to throw from it.
        const costModels =
          parameters?.costModels ?? (await (async () => fetcher?.fetchCostModels?.())().catch(() => undefined));
        return utf8(toJson({ ...parameters, costModels }));
      },
      submit: async (tx) => submitter?.submitTx(tx),
    },
    Boolean(submitter),
    Boolean(given),
    network,
  );
  const [reader, writer] = [providerCoreOf(fetcher), providerCoreOf(submitter)];
  if (reader) connection.fetchFrom(reader);
  if (writer) connection.submitTo(writer);
  return connection;
}
