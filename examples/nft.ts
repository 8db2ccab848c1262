// An NFT with CIP-25 metadata and a CIP-27 royalty, under a policy that can never mint a second one.
import { scriptHash, textToHex } from "loupe-wallet";
import { only } from "./lib/only.ts";
import type { Party, Sandbox } from "./lib/sandbox.ts";
import { nftPolicy } from "./validators/nft.ts";

export default async function nft(sandbox: Sandbox): Promise<{ artist: Party; collector: Party; policyId: string }> {
  const [artist, collector] = [await sandbox.newParty(), await sandbox.newParty()];
  const name = "Harbour";
  const seed = only(await artist.wallet.getUtxosMesh());
  const policy = { script: nftPolicy(seed, textToHex(name)), redeemer: 0 };
  const policyId = scriptHash(policy.script);

  // Marketplaces take the royalty from the policy's first mint: a token with no name.
  const royalty = { ...policy, rate: "0.05", address: artist.address };
  const royaltyTx = await artist.wallet.newTx().spend(seed).mintRoyalty(royalty).complete();
  await sandbox.signAndSubmit("Set the royalty", royaltyTx, [artist]);

  const metadata = {
    name: "Harbour at dawn",
    // Over 64 bytes, so the builder splits it.
    image: "ipfs://bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi",
    mediaType: "image/png",
  };
  const token = { ...policy, name, metadata, to: collector.address };
  const mintTx = await artist.wallet
    .newTx()
    .burn({ [policyId]: 1n }, policy)
    .mintNft(token)
    .complete();
  await sandbox.signAndSubmit("Mint the NFT", mintTx, [artist]);

  const copy = artist.wallet.newTx().mintNft(token);
  await sandbox.expectRefusal("Mint a copy", copy, [artist], /one NFT replaces the royalty token/);
  const newRoyalty = artist.wallet.newTx().mintRoyalty({ ...royalty, rate: "0.5" });
  await sandbox.expectRefusal("Mint another royalty token", newRoyalty, [artist], /the seed is not spent/);

  return { artist, collector, policyId };
}
