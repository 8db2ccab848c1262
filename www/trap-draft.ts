// A transaction put together by hand with Emurgo's library, whose builder would refuse most traps.
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { hex } from "@scure/base";
import { parseAda } from "./ada.ts";
import { fetchParameters, requireDevnet, type Parameters } from "./devnet.ts";
import { coin } from "./payments.ts";
import { api } from "./wallet.ts";

export const ada = (amount: string): CSL.Value => CSL.Value.new(coin(parseAda(amount)));

function inputsOf(list: CSL.TransactionInput[]): CSL.TransactionInputs {
  const inputs = CSL.TransactionInputs.new();
  for (const input of list) inputs.add(input);
  return inputs;
}

/** Starts as an honest transaction: it spends all of the wallet's outputs, and all but the fee comes back. */
export class Draft {
  fee = ada("0.3");
  changeAddress: CSL.Address;
  metadata?: CSL.AuxiliaryData;
  /** Applied to the finished hex, for what the library cannot write. */
  rewrite = (cbor: string): string => cbor;
  readonly witnesses = CSL.TransactionWitnessSet.new();
  private readonly inputs: CSL.TransactionInput[];
  private readonly outputs = CSL.TransactionOutputs.new();
  private readonly edits: ((body: CSL.TransactionBody) => void)[] = [];
  private change: CSL.Value;

  static async start(): Promise<Draft> {
    await requireDevnet();
    const utxos = ((await api().getUtxos()) ?? []).map((utxo) => CSL.TransactionUnspentOutput.from_hex(utxo));
    const [richest] = utxos.toSorted((a, b) => b.output().amount().coin().compare(a.output().amount().coin()));
    if (!richest || richest.output().amount().coin().less_than(ada("100").coin()))
      throw new Error("The traps need an output of 100 ADA. Press Faucet first.");
    return new Draft(CSL.Address.from_hex(await api().getChangeAddress()), utxos, richest, await fetchParameters());
  }

  private constructor(
    readonly ownAddress: CSL.Address,
    utxos: CSL.TransactionUnspentOutput[],
    private readonly richest: CSL.TransactionUnspentOutput,
    private readonly parameters: Parameters,
  ) {
    this.changeAddress = ownAddress;
    this.inputs = utxos.map((utxo) => utxo.input());
    this.change = utxos.reduce((sum, utxo) => sum.checked_add(utxo.output().amount()), CSL.Value.zero());
  }

  edit(change: (body: CSL.TransactionBody) => void): void {
    this.edits.push(change);
  }

  spend(txId: string, value: CSL.Value): void {
    this.inputs.push(CSL.TransactionInput.new(CSL.TransactionHash.from_hex(txId), 0));
    this.change = this.change.checked_add(value);
  }

  pay(address: CSL.Address, value: CSL.Value, script?: CSL.ScriptRef): void {
    const output = CSL.TransactionOutput.new(address, value);
    if (script) output.set_script_ref(script);
    this.outputs.add(output);
    this.change = this.change.checked_sub(value);
  }

  lock(address: CSL.Address, value: CSL.Value, datum: CSL.PlutusData): void {
    const output = CSL.TransactionOutput.new(address, value);
    output.set_plutus_data(datum);
    this.outputs.add(output);
    this.change = this.change.checked_sub(value);
  }

  certify(certificate: CSL.Certificate, { deposit = ada("0"), refund = ada("0") } = {}): void {
    const certificates = CSL.Certificates.new();
    certificates.add(certificate);
    this.change = this.change.checked_add(refund).checked_sub(deposit);
    this.edit((body) => body.set_certs(certificates));
  }

  donate(value: CSL.Value): void {
    this.change = this.change.checked_sub(value);
    this.edit((body) => body.set_donation(value.coin()));
  }

  mint(policy: CSL.ScriptHash, name: string, quantity: number): void {
    const assetName = CSL.AssetName.new(new TextEncoder().encode(name));
    const mint = CSL.Mint.new_from_entry(policy, CSL.MintAssets.new_from_entry(assetName, CSL.Int.new_i32(quantity)));
    this.change = this.change.checked_add(CSL.Value.new_from_assets(mint.as_positive_multiasset()));
    this.edit((body) => body.set_mint(mint));
  }

  /** Pledges the richest output, of which all but `atStake` goes to `returnTo` if a script fails. */
  pledge(atStake: CSL.Value, returnTo = this.ownAddress): void {
    const rest = this.richest.output().amount().checked_sub(atStake);
    this.edit((body) => {
      body.set_collateral(inputsOf([this.richest.input()]));
      body.set_collateral_return(CSL.TransactionOutput.new(returnTo, rest));
    });
  }

  /** Attaches a Plutus V3 script with its redeemer and the customary collateral. Gives the script's hash. */
  run(code: string, tag: CSL.RedeemerTag, { withholdScript = false } = {}): CSL.ScriptHash {
    const [script, scripts] = [CSL.PlutusScript.new_v3(hex.decode(code)), CSL.PlutusScripts.new()];
    scripts.add(script);
    if (!withholdScript) this.witnesses.set_plutus_scripts(scripts);
    const costModels = CSL.Costmdls.from_json(
      JSON.stringify({ PlutusV3: this.parameters.cost_models_raw.PlutusV3.map(String) }),
    );
    const hash = CSL.hash_script_data(this.setRedeemer(tag, "1"), costModels);
    this.edit((body) => body.set_script_data_hash(hash));
    this.pledge(ada("5"));
    return script.hash();
  }

  setRedeemer(tag: CSL.RedeemerTag, number: string): CSL.Redeemers {
    const data = CSL.PlutusData.new_single_value_constr_plutus_data(
      coin(0),
      CSL.PlutusData.new_integer(CSL.BigInt.from_str(number)),
    );
    const redeemers = CSL.Redeemers.new();
    redeemers.add(CSL.Redeemer.new(tag, coin(0), data, CSL.ExUnits.new(coin(100_000), coin(50_000_000))));
    this.witnesses.set_redeemers(redeemers);
    return redeemers;
  }

  finish(): string {
    this.pay(this.changeAddress, this.change.checked_sub(this.fee));
    const body = CSL.TransactionBody.new_tx_body(inputsOf(this.inputs), this.outputs, this.fee.coin());
    for (const change of this.edits) change(body);
    return this.rewrite(CSL.Transaction.new(body, this.witnesses, this.metadata).to_hex());
  }
}
