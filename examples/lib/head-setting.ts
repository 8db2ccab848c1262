// Where the Hydra example runs: on the devnet's stand-in head, or on a node that the environment names.
import { BlockfrostProvider, generateMnemonic, KoiosProvider, Wallet } from "loupe-wallet";
import type { Devnet } from "../../devnet/index.ts";
import type { HeadSetting } from "../hydra.ts";

/** The wallet is new, and has 100 ADA. */
export async function standInSetting(devnet: Devnet, httpUrl: string): Promise<HeadSetting> {
  const mnemonic = generateMnemonic();
  const wallet = await Wallet.fromMnemonic({ mnemonic, networkId: 0 });
  devnet.fund(await wallet.getChangeAddressBech32(), { lovelace: 100_000_000n });
  return { httpUrl, parent: new BlockfrostProvider(devnet.blockfrostUrl), mnemonic };
}

export function realSetting(httpUrl: string): HeadSetting {
  const { MNEMONIC: mnemonic, BLOCKFROST, KOIOS } = process.env;
  const parent = BLOCKFROST ? new BlockfrostProvider(BLOCKFROST) : KOIOS && new KoiosProvider(KOIOS);
  if (!mnemonic || !parent) throw new Error("HYDRA_URL needs MNEMONIC too, and BLOCKFROST or KOIOS.");
  return { httpUrl, parent, mnemonic };
}
