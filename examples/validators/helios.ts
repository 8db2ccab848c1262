import { Program } from "@helios-lang/compiler";
import type { Data, PlutusScript, UTxO } from "loupe-wallet";

/** Not optimised, because the optimiser drops the messages of `assert`. */
export function compile(source: string): PlutusScript {
  return { type: "PlutusV2", cbor: Buffer.from(new Program(source).compile(false).toCbor()).toString("hex") };
}

/** An output's reference, as a Helios expression. */
export function outputId({ input }: UTxO): string {
  return `TxOutputId::new(TxId::new(#${input.txHash}), ${input.outputIndex})`;
}

// A "mixed" validator serves several purposes under one hash. Its redeemer's wrapper says whether it is spending.
export const toSpend = (redeemer: Data): Data => ({ alternative: 1, fields: [redeemer] });
export const toDoOther = (redeemer: Data): Data => ({ alternative: 0, fields: [redeemer] });
