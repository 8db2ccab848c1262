import { Blaze, Blockfrost, Core, WebWallet } from "@blaze-cardano/sdk";

let blaze;

export async function connect({ blockfrostUrl }) {
  const provider = new Blockfrost({ network: "cardano-preview", projectId: "devnet" });
  // The constructor takes only the name of a hosted network.
  provider.url = `${blockfrostUrl}/`;
  blaze = await Blaze.from(provider, new WebWallet(await window.cardano.loupe.enable()));
}

export async function read() {
  const utxos = await blaze.wallet.getUnspentOutputs();
  return {
    address: (await blaze.wallet.getChangeAddress()).toBech32(),
    stakeAddress: (await blaze.wallet.getRewardAddresses())[0].toAddress().toBech32(),
    lovelace: String((await blaze.wallet.getBalance()).coin()),
    outputs: utxos.map((utxo) => `${utxo.input().transactionId()}#${utxo.input().index()}`),
  };
}

const send = async (builder) => blaze.submitTransaction(await blaze.signTransaction(await builder.complete()));

export const pay = (address, lovelace) =>
  send(blaze.newTransaction().payLovelace(Core.addressFromBech32(address), BigInt(lovelace)));

/** Blaze has no verifier for messages, so this one is put together from its CBOR and Ed25519 parts. */
export async function signMessage(text) {
  const address = await blaze.wallet.getChangeAddress();
  const { key, signature } = await blaze.wallet.signData(address, Buffer.from(text).toString("hex"));
  const reader = new Core.CborReader(signature);
  reader.readStartArray();
  const headers = reader.readByteString();
  reader.skipValue();
  reader.skipValue();
  const proof = Core.Ed25519Signature.fromBytes(reader.readByteString());
  const publicKey = Core.Ed25519PublicKey.fromHex(key.slice(-64));
  const isOwnKey = (await publicKey.hash()).hex() === address.getProps().paymentPart.hash;
  const verify = async (message) => {
    const signed = new Core.CborWriter()
      .writeStartArray(4)
      .writeTextString("Signature1")
      .writeByteString(headers)
      .writeByteString(new Uint8Array())
      .writeByteString(Buffer.from(message));
    return isOwnKey && publicKey.verify(proof, signed.encodeAsHex());
  };
  return { verified: await verify(text), forged: await verify(`${text}!`) };
}

const scriptOf = (cbor) => Core.Script.newPlutusV3Script(new Core.PlutusV3Script(cbor));
const addressOf = (cbor) => Core.addressFromValidator(Core.NetworkId.Testnet, scriptOf(cbor));
const anyData = () => Core.PlutusData.newInteger(42n);

export const lock = (validator, lovelace) =>
  send(blaze.newTransaction().lockLovelace(addressOf(validator), BigInt(lovelace), anyData()));

export async function unlock(validator) {
  const [locked] = await blaze.provider.getUnspentOutputs(addressOf(validator));
  const collateral = await blaze.wallet.getCollateral();
  if (collateral.length === 0) throw new Error("The wallet offered no collateral");
  return send(
    blaze.newTransaction().addInput(locked, anyData()).provideScript(scriptOf(validator)).provideCollateral(collateral),
  );
}
