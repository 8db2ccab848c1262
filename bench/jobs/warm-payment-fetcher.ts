// As warm-payment, on a Mesh-style fetcher. It is asked for the outputs and the parameters before each build.
import { randomInt } from "node:crypto";
import { createRequire } from "node:module";
import { installPackages } from "../../scripts/lib/packages.mjs";
import type { Job } from "../job.ts";
import { loupeWallet } from "../keys.ts";
import { MemoryFetcher, newUtxos } from "../outputs.ts";
import { buildWithCsl, checkedPayments, payee, toCsl } from "../payments.ts";

installPackages("tests/interop");
const require = createRequire(new URL("../../tests/interop/", import.meta.url));
const { DEFAULT_PROTOCOL_PARAMETERS: parameters } = require("@meshsdk/core");

const fetcher = Object.assign(new MemoryFetcher(), { fetchProtocolParameters: async () => parameters });
fetcher.utxos = newUtxos(1000);
const forCsl = toCsl(fetcher.utxos);
const wallet = await loupeWallet(fetcher);

export const job: Job<bigint, string> = {
  title: "The same, on a fetcher whose outputs have not changed",
  goal: 1,
  newInput: () => BigInt(randomInt(40e6, 60e6)),
  contenders: {
    Loupe: (lovelace) => wallet.newTx().payTo(payee, { lovelace }).complete(),
    "CSL, preloaded": (lovelace) => buildWithCsl(forCsl, lovelace),
  },
  meaning: (tx) => checkedPayments(tx, fetcher.utxos),
};
