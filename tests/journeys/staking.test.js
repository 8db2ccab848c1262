import assert from "node:assert/strict";
import { test } from "node:test";
import { hashHex } from "../../devnet/ledger/cbor.ts";
import { choose, click, fill, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveOwn } from "../support/approval.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { bech32Of, own, reward } from "../support/keys.js";
import { checkScreen } from "../support/screens.js";

const address = bech32Of(own.address());
const stakeAddress = bech32Of(reward(own.stake()));
const LONG_NAME = "<b>The longest pool name</b> " + "W".repeat(40);

inEachBrowser("Staking and governance", (world) => {
  const seeded = {};
  const account = () => world.devnet.account(stakeAddress);
  const press = (name, scope) => click(world.wallet, name, scope);
  const sees = (text) => waitForText(world.wallet, text);
  const row = (id) => `//li[@data-id="${id}"]`;

  /** Signs what is under review, and gives the change in the account's ADA with the fee left out. */
  async function sign() {
    const before = world.devnet.balance(address).lovelace;
    const [id] = await approveOwn(world.wallet);
    assert.ok(world.devnet.isOnChain(id));
    const { fees } = await (await fetch(`${world.devnet.blockfrostUrl}/txs/${id}`)).json();
    return world.devnet.balance(address).lovelace - before + BigInt(fees);
  }

  test("finds a pool and delegates to it", async () => {
    const { devnet, wallet } = world;
    devnet.fund(address, { lovelace: 1000n * ADA });
    seeded.big = devnet.seedPool({ ticker: "WWWWW", name: LONG_NAME, pledge: 44_000_000_000n * ADA });
    seeded.pool = devnet.seedPool({
      ticker: "FERN",
      name: "Fern Valley",
      margin: 0.025,
      pledge: 50_000n * ADA,
      stake: 54_900_000n * ADA,
      delegators: 1204,
      description: "Run on solar power.",
      homepage: `https://fern.invalid/${"w".repeat(60)}`,
    });
    seeded.twin = devnet.seedPool({
      ticker: "WWWWW",
      margin: 0,
      pledge: ADA,
      livePledge: 0n,
      stake: 95_000_000n * ADA,
      retiringEpoch: 40,
    });
    seeded.drep = devnet.seedDrep(undefined, "key", {
      givenName: "Hazel",
      objectives: `A thrifty treasury. ${LONG_NAME}`,
    });
    seeded.proposal = devnet.seedProposal(undefined, 0, {
      title: "Fund a bridge",
      abstract: "It would cross the river.",
    });

    await press("Staking", "//nav");
    await sees("You are not staking.");
    await checkScreen(wallet, "staking-new");
    await press("Find a pool");
    assert.ok((await textAt(wallet, row(seeded.big.id))).includes("<b>The longest pool name</b>"));
    await choose(wallet, "Sort by", "Most stake");
    await find(wallet, `${row(seeded.pool.id)}[not(preceding-sibling::li)]`);
    assert.match(await textAt(wallet, row(seeded.twin.id)), /Retires on[^]*Oversaturated/);
    await checkScreen(wallet, "staking-pools");
    await fill(wallet, "Search pools", "nothing like it");
    await sees("No pool matches.");
    await fill(wallet, "Search pools", "fern");
    await sees("1 found.");
    assert.match(await textAt(wallet, row(seeded.pool.id)), /Fern Valley[^]*61% saturated[^]*2\.5%[^]*50,000 ADA/);
    await press("More about it");
    assert.match(await sees("Run on solar power."), /1,204/);
    await checkScreen(wallet, "staking-found");
    await press("Delegate", row(seeded.pool.id));
    assert.equal(await sign(), -2n * ADA);
    assert.equal(account().pool, seeded.pool.id);
    await sees("Fern Valley");
  });

  test("takes a pasted pool id, and refuses a wrong one", async () => {
    await press("Change pool");
    await press("Paste a pool's id");
    await fill(world.wallet, "Pool id", seeded.drep.id);
    await press("Delegate to this pool");
    await sees("This is not a pool");
    await fill(world.wallet, "Pool id", "11".repeat(28));
    await press("Delegate to this pool");
    await find(world.wallet, '//*[@class="field-error"][contains(., "no such pool")]');
    await fill(world.wallet, "Pool id", "web+cardano://stake?WWWWW");
    await press("Delegate to this pool");
    await sees("2 pools have this ticker.");
    await sees("2 found.");
    await fill(world.wallet, "Pool id", ` ${seeded.big.id} `);
    await press("Delegate to this pool");
    assert.equal(await sign(), 0n);
    assert.equal(account().pool, seeded.big.id);
  });

  test("leads a withdrawal through a vote delegation", async () => {
    world.devnet.endEpoch();
    for (const earned of [4n, 5n, 3n]) world.devnet.endEpoch({ [stakeAddress]: earned * 1_000_000n * ADA });
    world.devnet.setRewards(stakeAddress, 12_345_678_901_234n);
    await press("Refresh");
    await sees("12,345,678.901234");
    await sees("Rewards, last 3 epochs");
    await checkScreen(world.wallet, "staking-rewards");
    await press("Withdraw rewards");
    await sees("Step 1 of 2");
    await press("Always abstain");
    await checkScreen(world.wallet, "staking-votes-first");
    // On a real chain the user is back before the block is made.
    world.devnet.holdBlocks();
    await press("Continue");
    await approveOwn(world.wallet);
    assert.match(await sees("Step 2 of 2"), /waiting for a block/);
    world.devnet.releaseBlocks();
    assert.equal(account().drep, "drep_always_abstain");
    await press("Withdraw rewards");
    assert.equal(await sign(), 12_345_678_901_234n);
    assert.equal(account().rewards, 0n);
    await sees("Nothing to withdraw.");
  });

  test("delegates votes to no confidence, and to a listed DRep", async () => {
    await press("Governance");
    await sees("Your stake always abstains.");
    await press("Change who votes");
    await press("No confidence");
    await press("Continue");
    await sign();
    assert.equal(account().drep, "drep_always_no_confidence");

    await press("Change who votes");
    await press("A DRep");
    await press("Profile", row(seeded.drep.id));
    await sees("A thrifty treasury.");
    await checkScreen(world.wallet, "governance-dreps");
    await press("Delegate", row(seeded.drep.id));
    await sign();
    assert.equal(account().drep, seeded.drep.id);
    await sees(seeded.drep.id);
  });

  test("registers as a DRep, and votes on a listed proposal", async () => {
    await press("Register as a DRep");
    assert.equal(await sign(), -500n * ADA);
    seeded.self = world.devnet.dreps().find((id) => id !== seeded.drep.id);
    await sees(seeded.self);
    await checkScreen(world.wallet, "governance");
    await press("Vote");
    await sees("It would cross the river.");
    await press("Yes");
    await choose(world.wallet, "Rationale", "Write one here");
    await fill(world.wallet, "Your reasons", "We need it.");
    // The file is read here, and kept out of the machine's downloads.
    await world.wallet.evaluate(() => {
      URL.createObjectURL = (blob) => ((globalThis.saved = blob), "");
      HTMLAnchorElement.prototype.click = () => undefined;
    });
    await press("Save the file");
    await sees("Saved.");
    const file = await world.wallet.evaluate(() => globalThis.saved.text());
    await fill(world.wallet, "Where it is published", "example.invalid");
    await press("Review the vote");
    await find(world.wallet, '//*[@class="field-error"][contains(., "https://")]');
    await fill(world.wallet, "Where it is published", "https://example.invalid/why");
    await checkScreen(world.wallet, "governance-vote");
    await press("Review the vote");
    await sign();
    assert.deepEqual(
      world.devnet.votes(seeded.proposal).map(({ choice, anchor }) => [choice, anchor]),
      [["yes", { url: "https://example.invalid/why", hash: hashHex(Buffer.from(file), 32) }]],
    );
    await sees("You voted yes");
  });

  test("takes a DRep's id and a proposal's, pasted", async () => {
    await press("Change who votes");
    await press("A DRep");
    await press("Paste a DRep's id");
    await fill(world.wallet, "DRep id", seeded.self);
    await press("Delegate to this DRep");
    await sign();
    assert.equal(account().drep, seeded.self);

    const unlisted = world.devnet.seedProposal();
    await press("Vote by a proposal's id");
    await fill(world.wallet, "Proposal id", unlisted.txId);
    await press("No");
    await choose(world.wallet, "Rationale", "A file");
    await world.wallet.$eval("input[type=file]", (input) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([Uint8Array.of(0xef, 0xbb, 0xbf, 0xff, 0x0d)], "why.txt"));
      input.files = chosen.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    });
    await fill(world.wallet, "Where it is published", "ipfs://why");
    await press("Review the vote");
    await sees("This is not a proposal");
    await fill(world.wallet, "Proposal id", `${unlisted.txId}#0`);
    await press("Review the vote");
    await sign();
    assert.deepEqual(
      world.devnet.votes(unlisted).map(({ choice, anchor }) => [choice, anchor.hash]),
      [["no", hashHex(Buffer.from("efbbbfff0d", "hex"), 32)]],
    );
  });

  test("warns when the user's own pool is retiring", async () => {
    world.devnet.retirePool(seeded.big.id, 40);
    await press("Stake");
    await sees("Your pool retires on");
    await checkScreen(world.wallet, "staking-retiring");
  });

  test("deregisters with its rewards, and retires as a DRep", async () => {
    await press("Stake");
    world.devnet.setRewards(stakeAddress, 7n * ADA);
    await press("Refresh");
    await find(world.wallet, '//*[@id="rewards"][starts-with(., "7 ")]');
    await press("Stop staking");
    await checkScreen(world.wallet, "staking-stop");
    await press("Deregister");
    assert.equal(await sign(), 9n * ADA);
    assert.equal(account().registered, false);
    await sees("You are not staking.");

    await press("Governance");
    await press("Retire as a DRep");
    assert.equal(await sign(), 500n * ADA);
    assert.deepEqual(world.devnet.dreps(), [seeded.drep.id]);
    await sees("Register as a DRep");
  });
});

inEachBrowser(
  "Staking on Koios, and without its lists",
  (world) => {
    test("fills in the live figures that the list of pools lacks", async () => {
      const { devnet, wallet } = world;
      devnet.seedPool({ ticker: "MOSS", name: "Moss Bank", pledge: ADA, livePledge: 0n, stake: 45_000_000n * ADA });
      await click(wallet, "Staking", "//nav");
      await click(wallet, "Find a pool");
      assert.match(await waitForText(wallet, "50% saturated"), /Moss Bank[^]*Pledge not met/);
      await click(wallet, "Back");
    });

    test("says when a list is refused, then takes pasted ids", async () => {
      const { devnet, wallet } = world;
      const [pool, drep] = [devnet.seedPool(), devnet.seedDrep()];
      devnet.fund(address, { lovelace: 20n * ADA });
      let status = 403;
      devnet.intercept(({ path }) => (/(pool|drep|proposal)_list/.test(path) ? status : undefined));

      await click(wallet, "Staking", "//nav");
      await click(wallet, "Refresh");
      await click(wallet, "Find a pool");
      await find(wallet, '//*[@role="alert"]');
      status = 404;
      await click(wallet, "Try again");
      await waitForText(wallet, "This backend has no list of pools.");
      await fill(wallet, "Pool id", pool.hash);
      await click(wallet, "Delegate to this pool");
      await approveOwn(wallet);

      await click(wallet, "Governance");
      await waitForText(wallet, "This backend has no list of proposals.");
      await click(wallet, "Delegate votes");
      await click(wallet, "A DRep");
      await waitForText(wallet, "This backend has no list of DReps.");
      await fill(wallet, "DRep id", drep.id);
      await click(wallet, "Delegate to this DRep");
      await approveOwn(wallet);
      assert.equal(devnet.account(stakeAddress).pool, pool.id);
      assert.equal(devnet.account(stakeAddress).drep, drep.id);
    });
  },
  { service: "Koios" },
);
