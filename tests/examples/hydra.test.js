import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import { startDevnet } from "../../devnet/index.ts";
import hydra from "../../examples/hydra.ts";
import { standInSetting } from "../../examples/lib/head-setting.ts";
import { root } from "../../scripts/lib/paths.ts";
import { checkAgainstSpec } from "../support/hydra-spec.js";
import { ADA } from "../support/transactions.js";

async function setUp(t, version) {
  const devnet = await startDevnet();
  t.after(() => devnet.close());
  const head = await devnet.startHead({ version, contestationSeconds: 0 });
  return { devnet, head, setting: await standInSetting(devnet, head.url) };
}

async function run(variables) {
  const args = ["--import", "tsx", "examples/run.ts", "hydra"];
  const env = { ...process.env, HYDRA_URL: "", BLOCKFROST: "", ...variables };
  return (await promisify(execFile)(process.execPath, args, { cwd: root, env })).stdout;
}

for (const version of ["2.3.0", "1.2.0"]) {
  test(`hydra, on ${version}: all the money is back on the parent, less one fee, and the shop is paid`, async (t) => {
    const { devnet, head, setting } = await setUp(t, version);
    const { payer, payee } = await hydra({ ...setting, print() {} });
    assert.deepEqual(devnet.balance(payee), { lovelace: 20n * ADA });
    const fee = 80n * ADA - devnet.balance(payer).lovelace;
    assert.ok(fee > 0n && fee < 200_000n, `${fee}`);
    assert.deepEqual(
      head.commands.map(({ tag }) => tag),
      ["Init", "Decommit", "Close", "Fanout"],
    );
    checkAgainstSpec(head);
  });
}

test("run.ts runs it on a stand-in of its own, or on the node that the environment names", async (t) => {
  const { devnet, head, setting } = await setUp(t);
  const named = { HYDRA_URL: head.url, KOIOS: devnet.koiosUrl, MNEMONIC: setting.mnemonic.join(" ") };
  for (const printed of await Promise.all([run({}), run(named)])) assert.match(printed, /^Fan out: Idle$/m);
  assert.equal(head.commands.length, 4);
});
