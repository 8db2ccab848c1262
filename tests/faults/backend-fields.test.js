// Each reply that a read, a review or a build rests on is spoilt in every way, one field at a time.
// The wallet must give the true answer or an error that names the backend, and the true answer after that.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { OTHER, sending, to } from "../everyday/wallet.js";
import { HeadlessWallet, Site } from "../support/headless.js";
import { enterprise, own, strangerKey } from "../support/keys.js";
import { ADA, fund, signed, spend } from "../support/transactions.js";
import { BACKENDS, enrich, figuresOf, OUTPUTS, reasonOf, startOn } from "./backend/setting.js";
import { Recording, waysToSpoil } from "./backend/spoiling.js";

const NAMES_BACKEND = /Koios|Blockfrost|Hydra node|backend/;

/** With these a reply is well formed and says "none", so no wallet could tell it from the truth. */
const LIES = {
  koios: /^(asset_list(.asset_name)?|datum_hash|inline_datum|reference_script|delegated_(pool|drep)) nulled$/,
  // Servers that copy Blockfrost's routes leave out what is null, as a Hydra node does.
  blockfrost: /^(data_hash|inline_datum|reference_script_hash|pool_id|drep_id) (nulled|dropped)$/,
  // A node also leaves out a quantity of zero, and a head may allow an output with no ADA.
  hydra: /^((datumhash|referenceScript) (nulled|dropped)|value.lovelace dropped)$/,
};

/** The same wallet and site with only what was stored, so that no case leaves anything to the next. */
function copyOf(setting) {
  const wallet = new HeadlessWallet(structuredClone(setting.wallet.storage));
  const site = Object.assign(new Site(wallet, setting.site.origin), { session: setting.site.session });
  return { ...setting, wallet, site };
}

/** Spoils each reply that `job` needs, on the routes that `only` matches, and expects it to have needed `routes` of them. */
async function assertWithstands(t, setting, job, { routes, only = /./ }) {
  const recording = new Recording(t, setting.server);
  const truth = await job(copyOf(setting));
  const heard = [...recording.heard].filter(([route]) => only.test(route));
  assert.ok(heard.length >= routes, `only ${heard.map(([route]) => route)} were asked`);

  const faults = [];
  let cases = 0;
  for (const [route, texts] of heard) {
    for (const { field = "the reply", how, spoil } of waysToSpoil([...texts])) {
      if (LIES[setting.backend].test(`${field} ${how}`)) continue;
      cases++;
      const copy = copyOf(setting);
      const note = (fault) => void faults.push(`${route}, ${field} ${how}: ${fault}`);
      const isTrue = (answer) => isDeepStrictEqual(answer, truth);
      recording.fault = { route, spoil };
      const [{ value, reason }] = await Promise.allSettled([job(copy)]);
      recording.fault = undefined;
      if (!reason && !isTrue(value)) note("a wrong answer");
      if (reason && !NAMES_BACKEND.test(reasonOf(reason))) note(`an unclear error, “${reasonOf(reason)}”`);
      if (reason && !(await job(copy).then(isTrue, () => false))) note("no recovery");
    }
  }
  t.diagnostic(`${cases} cases on ${heard.length} routes`);
  assert.equal(faults.length, 0, faults.join("\n"));
}

const reviewOf =
  (tx, isPartial = false) =>
  async ({ site }) => {
    const { prompt, result } = await site.ask("signTx", tx.cbor, isPartial);
    const declined = result.catch((error) => error);
    const review = await prompt.review().finally(prompt.close);
    await declined;
    const [{ leaves, fee }] = review.transactions;
    return { leaves, fee };
  };

const quote = ({ wallet }) => wallet.screen("quote", { intent: sending([to(OTHER, "5")]) });

for (const backend of BACKENDS)
  describe(backend, () => {
    const isHead = backend === "hydra";

    test("a read", async (t) => {
      const setting = await startOn(t, backend);
      enrich(setting);
      await assertWithstands(t, setting, figuresOf, { routes: isHead ? 1 : 6 });
    });

    test("a build", async (t) => {
      const setting = await startOn(t, backend);
      await figuresOf(setting);
      await assertWithstands(t, setting, quote, { routes: 1, only: /param|tip|latest/ });
    });

    test("a review", async (t) => {
      const setting = await startOn(t, backend);
      await figuresOf(setting);
      const review = reviewOf(spend(setting.coin, { pay: 10n * ADA }));
      await assertWithstands(t, setting, review, { routes: 1, only: /cbor|snapshot|param/ });
    });

    if (isHead) return;

    test("a poll that finds a payment", async (t) => {
      const setting = await startOn(t, backend);
      await figuresOf(setting);
      enrich(setting);
      await assertWithstands(t, setting, figuresOf, { routes: 3, only: /tip|next|_txs|blocks.*addresses|cbor/ });
    });

    test("a review without the bytes of the input's transaction", async (t) => {
      const setting = await startOn(t, backend);
      const offer = fund(setting.devnet, enterprise(strangerKey()));
      await figuresOf(setting);
      const withheld = backend === "koios" ? { status: 200, body: [] } : 404;
      setting.server.intercept(({ path }) => (path.endsWith("cbor") ? withheld : undefined));
      const review = reviewOf(spend([setting.coin, offer], { pay: 10n * ADA }), true);
      await assertWithstands(t, setting, review, { routes: 1, only: /utxo_info|txs.*utxos/ });
    });

    test("a read with one transaction confirmed, and one waiting on a stranger's input", async (t) => {
      const setting = await startOn(t, backend);
      const { devnet, site, coin } = setting;
      const seller = strangerKey();
      const offer = fund(devnet, enterprise(seller));
      devnet.holdBlocks();
      const first = spend(coin);
      await site.call("submitTx", signed(first, own.external()).cbor);
      await site.call("submitTx", signed(spend([first.change, offer]), own.external(), seller).cbor);
      devnet.mintBlock(1);
      await assertWithstands(t, setting, figuresOf, { routes: 2, only: /cbor|utxo_info|\/txs\// });
    });
  });

for (const [backend, what, route, alter] of [
  ["blockfrost", "an output with no ADA", OUTPUTS, (row) => ({ ...row, amount: [] })],
  ["koios", "a stake account in an unknown state", /account_info/, (row) => ({ ...row, status: "?" })],
])
  test(`${what} is malformed, on ${backend}`, async (t) => {
    const setting = await startOn(t, backend);
    enrich(setting);
    setting.server.intercept(({ path }, proceed) =>
      route.test(path) && proceed().status === 200 ? { status: 200, body: proceed().body.map(alter) } : undefined,
    );
    await assert.rejects(figuresOf(setting), { detail: /malformed/ });
  });
