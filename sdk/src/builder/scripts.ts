import * as core from "#core";
import { invalid, object } from "../boundary.ts";
import { evaluate } from "../evaluator.ts";
import type { Data, PlutusScript, Script, UtxoLike } from "./types.ts";

/** For a minting script, this is its policy id. */
export const scriptHash = (script: Script): string => core.scriptHash(script);

/** 32 bytes as hex: Blake2b-256 of the output's transaction id, followed by its index as CBOR. */
export const uniqueTokenName = (spent: UtxoLike): string => core.uniqueTokenName(spent);

export async function applyParameters(script: PlutusScript, parameters: readonly Data[]): Promise<PlutusScript> {
  const cbor: string = await core.applyParameters(script, parameters, evaluate);
  return { type: script.type.replace("Script", "") as PlutusScript["type"], cbor };
}

export interface Blueprint {
  titles: string[];
  /** The validator with this title, with exactly the parameters that it declares. */
  validator(title: string, parameters?: readonly Data[]): Promise<PlutusScript>;
}

interface BlueprintFile {
  preamble?: { plutusVersion?: string };
  validators?: { title: string; compiledCode?: string; hash?: string; parameters?: unknown[] }[];
}

/** Takes a CIP-57 `plutus.json`, parsed or as text. */
export function loadBlueprint(file: string | object): Blueprint {
  const { preamble, validators } = object<BlueprintFile>(typeof file === "string" ? parse(file) : file, "blueprint");
  const type = ({ v1: "PlutusV1", v2: "PlutusV2", v3: "PlutusV3" } as const)[preamble?.plutusVersion as "v1"];
  if (!type || !Array.isArray(validators))
    throw invalid("A blueprint has a list of validators, and preamble.plutusVersion v1, v2 or v3.");
  const titles = validators.map((validator) => validator?.title);

  async function validator(title: string, parameters: readonly Data[] = []): Promise<PlutusScript> {
    const entry = validators?.[titles.indexOf(title)];
    if (!entry?.compiledCode) throw invalid(`The blueprint has no code for ${title}. It has: ${titles.join(", ")}.`);
    const script = { type, cbor: entry.compiledCode };
    if (entry.hash && entry.hash !== scriptHash(script))
      throw invalid(`The code of ${title} does not have the hash that the blueprint states.`);
    // With one too few, a validator before Plutus V3 would let anyone spend.
    const declared = entry.parameters?.length ?? 0;
    if (parameters.length !== declared)
      throw invalid(`${title} takes ${declared} parameters, not ${parameters.length}.`);
    return declared > 0 ? applyParameters(script, parameters) : script;
  }
  return { titles, validator };
}

function parse(json: string): BlueprintFile {
  if (json.includes("\0")) throw invalid("The blueprint seems to be UTF-16. Save it as UTF-8.");
  try {
    return JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw invalid(`The blueprint is not valid JSON: ${(error as Error).message}`);
  }
}
