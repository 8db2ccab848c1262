import {
  BlockfrostProvider,
  BrowserWallet,
  checkSignature,
  deserializeAddress,
  ForgeScript,
  MeshTxBuilder,
  MeshWallet,
  resolveScriptHash,
  stringToHex,
  Transaction,
} from "@meshsdk/core";

let provider, wallet;

export async function connect({ blockfrostUrl }) {
  provider = new BlockfrostProvider(blockfrostUrl);
  const { id, name } = BrowserWallet.getInstalledWallets().find((each) => each.id === "loupe");
  wallet = await BrowserWallet.enable(id, [{ cip: 95 }]);
  return { name, networkId: await wallet.getNetworkId(), extensions: await wallet.getExtensions() };
}

export async function read() {
  return {
    address: await wallet.getChangeAddress(),
    stakeAddress: (await wallet.getRewardAddresses())[0],
    lovelace: await wallet.getLovelace(),
    outputs: (await wallet.getUtxos()).map(({ input }) => `${input.txHash}#${input.outputIndex}`),
    tokens: Object.fromEntries((await wallet.getAssets()).map(({ unit, quantity }) => [unit, quantity])),
  };
}

export const collateral = async () => (await wallet.getCollateral()).map(({ output }) => output.amount);

async function build(describe) {
  const builder = new MeshTxBuilder({ fetcher: provider, params: await provider.fetchProtocolParameters() });
  describe(builder);
  return builder
    .changeAddress(await wallet.getChangeAddress())
    .selectUtxosFrom(await wallet.getUtxos())
    .complete();
}

const send = async (describe) => wallet.submitTx(await wallet.signTx(await build(describe)));

export const pay = (address, quantity) => send((tx) => tx.txOut(address, [{ unit: "lovelace", quantity }]));

export async function signMessage(text) {
  const address = await wallet.getChangeAddress();
  const signed = await wallet.signData(text, address);
  return {
    verified: await checkSignature(stringToHex(text), signed, address),
    forged: await checkSignature(stringToHex(`${text}!`), signed, address),
  };
}

export async function signAsDrep(text) {
  const { dRepIDCip105, publicKey } = await wallet.getDRep();
  const signed = await wallet.signData(text, dRepIDCip105);
  return { verified: await checkSignature(stringToHex(text), signed), byDrepKey: signed.key.endsWith(publicKey) };
}

/** Under a policy that wants the wallet's key, and closes at `lastSlot`. A negative quantity burns. */
export async function mint({ name, quantity, lastSlot, cip25, cip27 }) {
  const keyHash = deserializeAddress(await wallet.getChangeAddress()).pubKeyHash;
  const scripts = [
    { type: "before", slot: String(lastSlot) },
    { type: "sig", keyHash },
  ];
  const policy = ForgeScript.fromNativeScript({ type: "all", scripts });
  const policyId = resolveScriptHash(policy);
  return send((tx) => {
    tx.mint(quantity, policyId, stringToHex(name)).mintingScript(policy).invalidHereafter(lastSlot);
    if (cip25) tx.metadataValue(721, { [policyId]: { [name]: cip25 } });
    if (cip27) tx.metadataValue(777, cip27);
  });
}

/** The buyer signs without seeing the metadata. The seller puts it back, and signs for the policy. */
export async function mintWithSeller({ name, price, metadata }) {
  const seller = new MeshWallet({ networkId: 0, key: { type: "mnemonic", words: MeshWallet.brew() } });
  await seller.init();
  const sellerAddress = await seller.getChangeAddress();
  const policy = ForgeScript.withOneSignature(sellerAddress);
  const policyId = resolveScriptHash(policy);
  const unsigned = await build((tx) =>
    tx
      .mint("1", policyId, stringToHex(name))
      .mintingScript(policy)
      .metadataValue(721, { [policyId]: { [name]: metadata } })
      .txOut(sellerAddress, [{ unit: "lovelace", quantity: price }]),
  );
  const masked = Transaction.maskMetadata(unsigned);
  if (masked.includes(stringToHex(metadata.image))) throw new Error("The metadata was not masked");
  const revealed = Transaction.writeMetadata(await wallet.signTx(masked, true), Transaction.readMetadata(unsigned));
  return wallet.submitTx(await seller.signTx(revealed, true));
}

export async function registerDrep() {
  const { dRepIDCip105 } = await wallet.getDRep();
  return send((tx) => tx.drepRegistrationCertificate(dRepIDCip105));
}

export async function voteYes({ txId, index }) {
  const { dRepIDCip105: drepId } = await wallet.getDRep();
  return send((tx) => tx.vote({ type: "DRep", drepId }, { txHash: txId, txIndex: index }, { voteKind: "Yes" }));
}
