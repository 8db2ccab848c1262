// Orders on SundaeSwap V3, which the wallet knows by its script's hash on any network.
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { parseAda } from "./ada.ts";
import { ada, type Draft } from "./trap-draft.ts";

const ORDER_ADDRESS = "70fa6a58bbe2d0ff05534431c8e2f0ef2cbdc1602a8456e4b13c8f3077";
const [DEMO_POLICY, DEMO_NAME] = ["d0".repeat(28), "44454d4f"];

/** Plutus data, in the detailed JSON schema. */
type Data = object;

const constructor = (number: number, ...fields: Data[]): Data => ({ constructor: number, fields });
const amountOf = (policy: string, name: string, quantity: number): Data => ({
  list: [{ bytes: policy }, { bytes: name }, { int: quantity }],
});
const lovelace = (amount: string): number => Number(parseAda(amount));
const GIVEN = amountOf("", "", lovelace("50"));

export const swapFor = (least: number): Data => constructor(1, GIVEN, amountOf(DEMO_POLICY, DEMO_NAME, least));
export const DONATION = constructor(4, { list: [GIVEN, amountOf(DEMO_POLICY, DEMO_NAME, 0)] });

interface Terms {
  step?: Data;
  /** In ADA. */
  fee?: string;
  receiver?: CSL.Address;
}

/** Of 50 ADA, with a deposit of 2. Unless it is told otherwise, it is an honest swap. */
export function placeOrder(draft: Draft, { step = swapFor(700), fee = "1", receiver = draft.ownAddress }: Terms): void {
  const schema = CSL.PlutusDatumSchema.DetailedSchema;
  const owner = constructor(0, { bytes: draft.ownAddress.to_hex().slice(2, 58) });
  const address = JSON.parse(CSL.PlutusData.from_address(receiver).to_json(schema)) as Data;
  const destination = constructor(0, address, constructor(0));
  const datum = constructor(0, constructor(1), owner, { int: lovelace(fee) }, destination, step, { bytes: "" });
  const locked = ada("52").checked_add(ada(fee));
  draft.lock(CSL.Address.from_hex(ORDER_ADDRESS), locked, CSL.PlutusData.from_json(JSON.stringify(datum), schema));
}
