// A linked list on the chain. A node is an output with a token named after its key, and the datum [key, next key].
// The validator is deployed once, and then used by reference.
import { makeAddress, outputsOf, scriptHash, textToHex } from "loupe-wallet";
import { only } from "./lib/only.ts";
import type { Sandbox } from "./lib/sandbox.ts";
import { toDoOther, toSpend } from "./validators/helios.ts";
import { ACTIONS, listScript } from "./validators/linked-list.ts";

/** The root's key, and the last node's link. */
const NONE = "";

export default async function linkedList(sandbox: Sandbox): Promise<{ address: string; policyId: string }> {
  const [owner, publisher] = [await sandbox.newParty(), await sandbox.newParty()];
  const seed = only(await owner.wallet.getUtxosMesh());
  const script = listScript(seed, owner.keyHash);
  const policyId = scriptHash(script);
  const address = makeAddress({ networkId: 0, payment: { scriptHash: policyId } });
  const unit = (key: string): string => policyId + textToHex(`Node${key}`);

  const deployment = await publisher.wallet.newTx().deployScript(script).complete();
  await sandbox.signAndSubmit("Deploy the validator", deployment, [publisher]);
  const deployed = only(outputsOf(deployment).filter(({ output }) => output.scriptRef));

  /** Spends the nodes with these keys, and writes those links. Tokens are minted or burnt to match. */
  async function change(action: (typeof ACTIONS)[number], spent: string[], links: Record<string, string>) {
    const builder = owner.wallet.newTx().readFrom(deployed).requireSigner(owner.keyHash);
    const policy = { redeemer: toDoOther({ alternative: ACTIONS.indexOf(action), fields: [] }) };
    for (const key of spent) {
      builder.spend(only(await sandbox.provider.fetchAddressUTxOs(address, unit(key))), { redeemer: toSpend(0) });
      if (!(key in links)) builder.burn({ [unit(key)]: 1n }, policy);
    }
    for (const [key, next] of Object.entries(links)) {
      builder.payTo(address, { [unit(key)]: 1n }, { datum: [textToHex(key), textToHex(next)] });
      if (!spent.includes(key)) builder.mint({ [unit(key)]: 1n }, policy);
    }
    return action === "init" ? builder.spend(seed) : builder;
  }

  async function submit(title: string, ...step: Parameters<typeof change>): Promise<void> {
    await sandbox.signAndSubmit(title, await (await change(...step)).complete(), [owner]);
  }

  await submit("Init", "init", [], { [NONE]: NONE });
  await submit("Prepend b", "prepend", [NONE], { [NONE]: "b", b: NONE });
  await submit("Prepend a", "prepend", [NONE], { [NONE]: "a", a: "b" });
  await submit("Append c", "append", ["b"], { b: "c", c: NONE });

  const twice = await change("append", ["c"], { c: "a", a: NONE });
  await sandbox.expectRefusal("Append a again", twice, [owner], /the keys do not ascend/);
  const cut = await change("remove", ["a", "b"], { a: NONE });
  await sandbox.expectRefusal("Remove b, and lose c", cut, [owner], /the links are wrong/);
  const early = await change("deinit", [NONE], {});
  await sandbox.expectRefusal("Deinit too early", early, [owner], /the list is not empty/);

  await submit("Remove b", "remove", ["a", "b"], { a: "c" });
  await submit("Remove c", "remove", ["a", "c"], { a: NONE });
  await submit("Remove a", "remove", [NONE, "a"], { [NONE]: NONE });
  await submit("Deinit", "deinit", [NONE], {});

  return { address, policyId };
}
