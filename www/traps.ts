// One transaction for each of the wallet's warnings. They are offered for signing, and never submitted.
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { bech32, hex } from "@scure/base";
import type { Action } from "./action.ts";
import { decodeWitnesses } from "./decode.ts";
import { requestFunds } from "./devnet.ts";
import { coin } from "./payments.ts";
import { ada, Draft } from "./trap-draft.ts";
import { DONATION, placeOrder, swapFor } from "./trap-orders.ts";
import { api } from "./wallet.ts";

/** Nobody holds this key. */
const STRANGER_KEY = "5a".repeat(28);
const PASSES_V3 = "450101002499";
const FAILS_V3 = "450101002601";
const PASSES_V2 = "480100002221200101";
/** Adding the checksum's generator polynomial to a bech32 text leaves its checksum as it is. */
const BECH32_GENERATOR = [1, 29, 22, 20, 21, 29, 18];

const stranger = (header = "60"): CSL.Address => CSL.Address.from_hex(header + STRANGER_KEY);
const strangerKey = (): CSL.Ed25519KeyHash => CSL.Ed25519KeyHash.from_hex(STRANGER_KEY);
const paymentKeyOf = ({ ownAddress }: Draft): string => ownAddress.to_hex().slice(2, 58);
const stakeKeyOf = ({ ownAddress }: Draft): string => ownAddress.to_hex().slice(58);

/** The same at both ends, with a few letters changed within each of its two keys. */
function imitate(address: CSL.Address): CSL.Address {
  const { prefix, words } = bech32.decode(address.to_bech32() as `${string}1${string}`, false);
  const changed = words.map((word, at) => word ^ (BECH32_GENERATOR[at - 20] ?? BECH32_GENERATOR[at - 65] ?? 0));
  return CSL.Address.from_bech32(bech32.encode(prefix, changed, false));
}

/** Withdrawing nothing from a script's account runs it, with no funds to lock first. */
function runScript(draft: Draft, code: string, options?: { withholdScript: boolean }): void {
  const script = CSL.Credential.from_scripthash(draft.run(code, CSL.RedeemerTag.new_reward(), options));
  const withdrawals = CSL.Withdrawals.new();
  withdrawals.insert(CSL.RewardAddress.new(0, script), coin(0));
  draft.edit((body) => body.set_withdrawals(withdrawals));
}

function note(text: string): CSL.AuxiliaryData {
  const [data, metadata] = [CSL.AuxiliaryData.new(), CSL.GeneralTransactionMetadata.new()];
  const message = JSON.stringify({ msg: [text] });
  metadata.insert(coin(674), CSL.encode_json_str_to_metadatum(message, CSL.MetadataJsonSchema.NoConversions));
  data.set_metadata(metadata);
  return data;
}

/** A stranger runs it, and gets its rewards. */
function poolOwnedBy(owner: CSL.Ed25519KeyHash): CSL.Certificate {
  const owners = CSL.Ed25519KeyHashes.new();
  owners.add(owner);
  const parameters = CSL.PoolParams.new(
    strangerKey(),
    CSL.VRFKeyHash.from_hex("5a".repeat(32)),
    coin(0),
    ada("170").coin(),
    CSL.UnitInterval.new(coin(1), coin(100)),
    CSL.RewardAddress.new(0, CSL.Credential.from_keyhash(strangerKey())),
    owners,
    CSL.Relays.new(),
  );
  return CSL.Certificate.new_pool_registration(CSL.PoolRegistration.new(parameters));
}

const trap = (code: string, about: string, set: (draft: Draft) => unknown): Action => ({
  id: `trap-${code}`,
  title: code,
  about,
  async run() {
    const draft = await Draft.start();
    await set(draft);
    const raw = await api().signTx(draft.finish(), true);
    return { shown: decodeWitnesses(raw), raw };
  },
});

export const traps: Action[] = [
  trap("foreign-stake-key", "Your change comes back under a stranger's stake key.", (draft) => {
    draft.changeAddress = CSL.Address.from_hex(`00${paymentKeyOf(draft)}${STRANGER_KEY}`);
  }),
  trap("foreign-payment-key", "50 ADA go to an address with your stake key and a stranger's payment key.", (draft) =>
    draft.pay(CSL.Address.from_hex(`00${STRANGER_KEY}${stakeKeyOf(draft)}`), ada("50")),
  ),
  trap("foreign-collateral-return", "The change of your collateral goes to a stranger.", (draft) => {
    runScript(draft, PASSES_V3);
    draft.pledge(ada("5"), stranger());
  }),
  trap("high-collateral", "90 ADA are at stake for a fee of 0.3 ADA.", (draft) => {
    runScript(draft, PASSES_V3);
    draft.pledge(ada("90"));
  }),
  trap("sends-everything", "All that you hold goes to a stranger.", (draft) => (draft.changeAddress = stranger())),
  trap("wrong-network", "10 ADA go to a mainnet address.", (draft) => draft.pay(stranger("61"), ada("10"))),
  trap("unresolved-input", "It spends an output that the chain does not know.", (draft) =>
    draft.spend("ab".repeat(32), ada("500")),
  ),
  trap("script-fails", "It runs a script that always fails.", (draft) => runScript(draft, FAILS_V3)),
  trap("lookalike-address", "50 ADA go to an address that begins and ends like yours.", (draft) =>
    draft.pay(imitate(draft.ownAddress), ada("50")),
  ),
  trap("no-datum", "50 ADA go to a Plutus V2 script, without the datum that it needs.", (draft) => {
    const script = CSL.PlutusScript.new_v2(hex.decode(PASSES_V2));
    const address = CSL.Address.from_hex(`70${script.hash().to_hex()}`);
    // The output carries the script, which is how the wallet can know its language.
    draft.pay(address, ada("50"), CSL.ScriptRef.new_plutus_script(script));
  }),
  trap("order-pays-stranger", "You pay for a swap, and a stranger gets what it buys.", (draft) =>
    placeOrder(draft, { receiver: stranger() }),
  ),
  trap("foreign-refund", "You retire as a DRep, and a stranger takes the refund of 500 ADA.", (draft) => {
    const drep = CSL.Credential.from_keyhash(CSL.Ed25519KeyHash.from_hex(paymentKeyOf(draft)));
    const refund = ada("500");
    draft.certify(CSL.Certificate.new_drep_deregistration(CSL.DRepDeregistration.new(drep, refund.coin())), { refund });
    draft.pay(stranger(), refund);
  }),
  trap("foreign-pool-rewards", "A pool that you own is made to pay its rewards to a stranger.", (draft) =>
    draft.certify(poolOwnedBy(CSL.Ed25519KeyHash.from_hex(stakeKeyOf(draft)))),
  ),
  trap("unknown-field", "A certificate holds one item more than the ledger's format has.", (draft) => {
    const certificate = CSL.Certificate.new_pool_retirement(CSL.PoolRetirement.new(strangerKey(), 9));
    draft.certify(certificate);
    draft.rewrite = (cbor) => cbor.replace(certificate.to_hex(), `84${certificate.to_hex().slice(2)}00`);
  }),
  trap("order-no-minimum", "Your swap of 50 ADA accepts any price.", (draft) =>
    placeOrder(draft, { step: swapFor(0) }),
  ),
  trap("order-donation", "Your order gives 50 ADA to the pool.", (draft) => placeOrder(draft, { step: DONATION })),
  trap("order-high-fee", "Whoever fills your swap may keep 30 ADA.", (draft) => placeOrder(draft, { fee: "30" })),
  trap("foreign-deposit", "You pay a deposit of 50 ADA that returns to a stranger.", (draft) => {
    const deposit = ada("50");
    const registration = CSL.DRepRegistration.new(CSL.Credential.from_keyhash(strangerKey()), deposit.coin());
    draft.certify(CSL.Certificate.new_drep_registration(registration), { deposit });
  }),
  trap("high-fee", "The fee is 25 ADA.", (draft) => (draft.fee = ada("25"))),
  trap("delegation-change", "Your voting power goes to a stranger.", (draft) => {
    const stake = CSL.Credential.from_keyhash(CSL.Ed25519KeyHash.from_hex(stakeKeyOf(draft)));
    const delegation = CSL.VoteDelegation.new(stake, CSL.DRep.new_key_hash(strangerKey()));
    draft.certify(CSL.Certificate.new_vote_delegation(delegation));
  }),
  trap("treasury-donation", "50 ADA go to the treasury.", (draft) => draft.donate(ada("50"))),
  trap("expired", "Its validity ended at slot 1.", (draft) => draft.edit((body) => body.set_ttl(coin(1)))),
  trap(
    "unverified-input",
    "It spends an output whose transaction the devnet's Blockfrost routes withhold.",
    async (draft) => draft.spend(await requestFunds(stranger().to_bech32(), { withholdBytes: true }), ada("1000")),
  ),
  trap("metadata-mismatch", "It shows one note, and has you sign another.", (draft) => {
    draft.metadata = note("Thanks for the coffee");
    draft.edit((body) => body.set_auxiliary_data_hash(CSL.hash_auxiliary_data(note("I owe you a house"))));
  }),
  trap("script-data-mismatch", "It shows one redeemer, and has you sign another.", (draft) => {
    runScript(draft, PASSES_V3);
    draft.setRedeemer(CSL.RedeemerTag.new_reward(), "2");
  }),
  trap("missing-script", "It needs a script that it does not show.", (draft) =>
    runScript(draft, PASSES_V3, { withholdScript: true }),
  ),
  trap("lookalike-token", "You pay 50 ADA for 5,000 of a token that is named ADA.", (draft) => {
    const [policy, scripts] = [
      CSL.NativeScript.new_script_pubkey(CSL.ScriptPubkey.new(strangerKey())),
      CSL.NativeScripts.new(),
    ];
    scripts.add(policy);
    draft.witnesses.set_native_scripts(scripts);
    draft.mint(policy.hash(), "ADA", 5000);
    draft.pay(stranger(), ada("50"));
  }),
  trap("open-minting-policy", "You pay 50 ADA for a token whose Plutus policy lets anyone mint more.", (draft) => {
    draft.mint(draft.run(PASSES_V3, CSL.RedeemerTag.new_mint()), "One of a kind", 1);
    draft.pay(stranger(), ada("50"));
  }),
];
