import type { PlutusScript, UTxO } from "loupe-wallet";
import { compile, outputId } from "./helios.ts";

/** The seed can be spent once, so there is one royalty token. It can be burnt once, so there is one NFT. */
export function nftPolicy(seed: UTxO, nameHex: string): PlutusScript {
  return compile(`
    minting nft
    import { tx, get_current_minting_policy_hash } from ScriptContext

    func main(_) -> Bool {
      minted = tx.minted.get_policy(get_current_minting_policy_hash());
      if (minted == Map[ByteArray]Int{#: 1}) {
        assert(tx.inputs.any((input: TxInput) -> { input.output_id == ${outputId(seed)} }), "the seed is not spent");
        true
      } else {
        assert(minted == Map[ByteArray]Int{#: -1, #${nameHex}: 1}, "one NFT replaces the royalty token");
        true
      }
    }`);
}
