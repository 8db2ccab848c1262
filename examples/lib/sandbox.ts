// What every example is given: a backend, wallets with money in them, and the one way to sign and submit.
import { BlockfrostProvider, generateMnemonic, parseAddress, type TxBuilder, Wallet } from "loupe-wallet";
import type { Devnet } from "../../devnet/index.ts";

export interface Party {
  wallet: Wallet;
  address: string;
  keyHash: string;
}

/** The first signer submits. */
export type Signers = [Party, ...Party[]];

export class Sandbox {
  readonly provider: BlockfrostProvider;
  readonly #devnet: Devnet;
  readonly #print: (line: string) => void;

  constructor(devnet: Devnet, print = console.log) {
    this.provider = new BlockfrostProvider(devnet.blockfrostUrl);
    this.#devnet = devnet;
    this.#print = print;
  }

  /** A new wallet with one output of 1,000 ADA. */
  async newParty(): Promise<Party> {
    const services = { fetcher: this.provider, submitter: this.provider };
    const wallet = await Wallet.fromMnemonic({ mnemonic: generateMnemonic(), networkId: 0, ...services });
    const address = await wallet.getChangeAddressBech32();
    this.#devnet.fund(address, { lovelace: 1_000_000_000n });
    const { keyHash } = parseAddress(address).payment as { keyHash: string };
    return { wallet, address, keyHash };
  }

  /** Gives the transaction's id. */
  async signAndSubmit(title: string, tx: string, signers: Signers): Promise<string> {
    let signed = tx;
    for (const { wallet } of signers) signed = await wallet.signTxReturnFullTx(signed, true);
    const id = await signers[0].wallet.submitTx(signed);
    this.#print(`${title}: ${id}`);
    return id;
  }

  /** Tries a wrong transaction, and throws unless it is refused for that reason. */
  async expectRefusal(title: string, builder: TxBuilder, signers: Signers, reason: RegExp): Promise<void> {
    try {
      await this.signAndSubmit(title, await builder.complete(), signers);
    } catch (error) {
      if (!(error instanceof Error && reason.test(error.message))) throw error;
      return this.#print(`${title}: refused. ${error.message}`);
    }
    throw new Error(`${title}: accepted, though it is wrong.`);
  }
}
