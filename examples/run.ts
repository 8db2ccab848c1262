// Runs one example against a new devnet. The Hydra example uses the node at HYDRA_URL instead, if that is set.
import { type Devnet, startDevnet } from "../devnet/index.ts";
import { realSetting, standInSetting } from "./lib/head-setting.ts";
import { Sandbox } from "./lib/sandbox.ts";

const EXAMPLES = ["nft", "multisig", "escrow", "withdraw-zero", "linked-list", "hydra"];

const name = process.argv[2] ?? "";
if (!EXAMPLES.includes(name)) {
  console.error(`Name one of the examples: ${EXAMPLES.join(", ")}.`);
  process.exit(1);
}

async function settingOn(devnet: Devnet): Promise<unknown> {
  if (name !== "hydra") return new Sandbox(devnet);
  return standInSetting(devnet, (await devnet.startHead({ contestationSeconds: 1 })).url);
}

const { default: example } = await import(`./${name}.ts`);
if (name === "hydra" && process.env.HYDRA_URL) {
  await example(realSetting(process.env.HYDRA_URL));
} else {
  const devnet = await startDevnet();
  try {
    await example(await settingOn(devnet));
  } finally {
    await devnet.close();
  }
}
