import {
  Blockfrost,
  CML,
  Constr,
  Data,
  fromText,
  getAddressDetails,
  Lucid,
  mintingPolicyToId,
  scriptFromNative,
  toUnit,
  validatorToAddress,
  validatorToRewardAddress,
  verifyData,
} from "@lucid-evolution/lucid";

const NETWORK = "Custom";
let lucid;

export async function connect({ blockfrostUrl, systemStart }) {
  const slotConfig = { zeroTime: systemStart * 1000, zeroSlot: 0, slotLength: 1000 };
  lucid = await Lucid(new Blockfrost(blockfrostUrl, "devnet"), NETWORK, { slotConfig });
  lucid.selectWallet.fromAPI(await window.cardano.loupe.enable());
}

export async function read() {
  const utxos = await lucid.wallet().getUtxos();
  return {
    address: await lucid.wallet().address(),
    stakeAddress: await lucid.wallet().rewardAddress(),
    lovelace: String(utxos.reduce((sum, { assets }) => sum + assets.lovelace, 0n)),
    outputs: utxos.map(({ txHash, outputIndex }) => `${txHash}#${outputIndex}`),
  };
}

const send = async (builder) => (await (await builder.complete()).sign.withWallet().complete()).submit();
const ownAddress = async () => getAddressDetails(await lucid.wallet().address());
const payment = (address, lovelace) => lucid.newTx().pay.ToAddress(address, { lovelace: BigInt(lovelace) });

export const pay = (address, lovelace) => send(payment(address, lovelace));

export async function signMessage(text) {
  const { address, paymentCredential } = await ownAddress();
  const signed = await lucid.wallet().signMessage(address.bech32, fromText(text));
  const verify = (message) => verifyData(address.hex, paymentCredential.hash, fromText(message), signed);
  return { verified: verify(text), forged: verify(`${text}!`) };
}

export async function mintCip68(name, metadata, keeper) {
  const policy = scriptFromNative({ type: "sig", keyHash: (await ownAddress()).paymentCredential.hash });
  const [reference, token] = [100, 222].map((label) => toUnit(mintingPolicyToId(policy), fromText(name), label));
  const datum = Data.to(new Constr(0, [Data.fromJson(metadata), 1n, new Constr(0, [])]));
  return send(
    lucid
      .newTx()
      .mintAssets({ [reference]: 1n, [token]: 1n })
      .attach.MintingPolicy(policy)
      .pay.ToContract(keeper, { kind: "inline", value: datum }, { [reference]: 1n }),
  );
}

export async function lockForStakeKey(validator, lovelace) {
  const datum = { kind: "inline", value: Data.to((await ownAddress()).stakeCredential.hash) };
  return send(
    lucid.newTx().pay.ToContract(validatorToAddress(NETWORK, validator), datum, { lovelace: BigInt(lovelace) }),
  );
}

export async function unlock(validator, { withStakeKey }) {
  const locked = await lucid.utxosAt(validatorToAddress(NETWORK, validator));
  const builder = lucid.newTx().collectFrom(locked, Data.void()).attach.SpendingValidator(validator);
  return send(withStakeKey ? builder.addSigner(await lucid.wallet().rewardAddress()) : builder);
}

export const registerScript = (validator) =>
  send(lucid.newTx().register.Stake(validatorToRewardAddress(NETWORK, validator)));

export const withdrawZero = (validator) =>
  send(
    lucid
      .newTx()
      .withdraw(validatorToRewardAddress(NETWORK, validator), 0n, Data.void())
      .attach.WithdrawalValidator(validator),
  );

export async function delegateStake(poolId) {
  const account = await lucid.wallet().rewardAddress();
  return send(lucid.newTx().register.Stake(account).delegate.ToPool(account, poolId));
}

export const delegateVote = async (hash) =>
  send(lucid.newTx().delegate.VoteToDRep(await lucid.wallet().rewardAddress(), { type: "Key", hash }));

export async function withdrawRewards() {
  const { rewards } = await lucid.wallet().getDelegation();
  return send(lucid.newTx().withdraw(await lucid.wallet().rewardAddress(), rewards));
}

/** Each payment spends the change of the one before. */
export async function payChain(address, lovelace, count) {
  const txs = [];
  let presetWalletInputs = await lucid.wallet().getUtxos();
  while (txs.length < count) {
    const [, produced, tx] = await payment(address, lovelace).chain({ presetWalletInputs });
    presetWalletInputs = produced.filter((output) => output.address !== address);
    txs.push(tx.toTransaction());
  }
  const witnessSets = await lucid.wallet().signTxs(txs);
  const signed = txs.map((tx, index) => CML.Transaction.new(tx.body(), witnessSets[index], true).to_cbor_hex());
  return lucid.wallet().submitTxs(signed);
}
