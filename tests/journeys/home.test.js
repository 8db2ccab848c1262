import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import jsQR from "jsqr";
import { startDevnet } from "../../devnet/index.ts";
import { choose, click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveOwn } from "../support/approval.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { bech32Of, own } from "../support/keys.js";
import { accountOf, STRANGER } from "../support/payments.js";
import { MAINNET_MAGIC, startPriceSource } from "../support/price-source.js";
import { checkScreen } from "../support/screens.js";
import { call } from "../support/site.js";
import { balanceOf, entry, openSetting, refreshUntil, reload } from "./wallet-screens.js";

const ADDRESS = bech32Of(own.address());
const unitOf = (name, policy = "a1") => policy.repeat(28) + Buffer.from(name).toString("hex");
const [COIN, ART, BAIT, TICKET] = ["coin", "art", "bait", "Ticket"].map((name) => unitOf(name));
const FAKE = unitOf("fake", "a2");
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9H0z" fill="#36c"/><circle cx="4.5" cy="4.5" r="3" fill="#fc6"/></svg>`;

const row = (unit) => `//li[@data-unit="${unit}"]`;
const open = async (page, xpath) => (await find(page, `${xpath}/button`)).click();
const countRows = (page) => page.$$eval(".holdings li[data-unit]:not([data-unit=lovelace])", (all) => all.length);
const waitForRows = (page, count) => until(`${count} rows`, async () => (await countRows(page)) === count);
const tell = (page, request) =>
  page.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request);

/** What another library reads in the picture that the browser draws. */
async function scan(page) {
  const SIDE = 212;
  const shades = await page.evaluate(async (side) => {
    const image = new Image();
    const svg = document.querySelector(".qr-code").cloneNode(true);
    for (const name of ["width", "height"]) svg.setAttribute(name, side);
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
    await image.decode();
    const canvas = new OffscreenCanvas(side, side).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return canvas.getImageData(0, 0, side, side).data.join();
  }, SIDE);
  return jsQR(Uint8ClampedArray.from(shades.split(",")), SIDE, SIDE)?.data;
}

inEachBrowser("Home and Receive", (world) => {
  let site;
  const pictureRequests = () => world.devnet.requests.filter(({ path }) => path.includes("/ipfs/"));

  test("an empty account invites a first payment, and says that it is on a test network", async () => {
    const { wallet } = world;
    assert.ok((await textAt(wallet, '//*[@data-code="first-payment"]')).includes(ADDRESS));
    assert.match(await waitForText(wallet, "Up to date"), /Test network[^]*in test ADA/);
    await checkScreen(wallet, "home-empty");
  });

  test("tokens have their decimals and tickers, and an unregistered one is marked", async () => {
    const { devnet, wallet } = world;
    devnet.fund(ADDRESS, {
      lovelace: 1_234_567n * ADA + 520_000n,
      [COIN]: 9_000_000_000_123_456n,
      [ART]: 1n,
      [BAIT]: 1n,
      [TICKET]: 3n,
    });
    devnet.describeToken(COIN, { name: "Harbour Coin", ticker: "HRB", decimals: 6 });
    devnet.describeToken(ART, {
      name: "Sunrise",
      image: devnet.addPicture(Buffer.from(SVG), "image/svg+xml"),
      fields: { description: "<i>Morning</i> over the harbour.", attributes: { Sky: "Blue", Edition: 12 } },
    });
    devnet.describeToken(BAIT, {
      name: `<b>Claim</b> ${"a very long name ".repeat(3)}`,
      image: `${devnet.url}/bait.png`,
    });
    await click(wallet, "Refresh");
    await waitForText(wallet, "HRB");
    assert.equal(await textAt(wallet, '//*[@id="balance"]'), "1,234,567.52 ADA");
    assert.match(await textAt(wallet, row(COIN)), /^\s*Harbour Coin\s+HRB\s+9,000,000,000\.123456\s*$/);
    assert.match(await textAt(wallet, row(TICKET)), /Ticket[^]*Unverified asset1\w{6}…\w{6}/);
    await waitForText(wallet, "kept with tokens");
    assert.match(await textAt(wallet, row("lovelace")), /1\.\d+ kept with tokens[^]*1,234,566\.\d+ to spend/);
    await checkScreen(wallet, "home");
    await click(wallet, "NFTs");
    assert.match(await textAt(wallet, `${row(BAIT)}[contains(., "Claim")]`), /<b>Claim<\/b>[^]*Unverified asset1/);
  });

  test("pictures come only from the chosen gateway, once there is one", async () => {
    const { devnet, wallet } = world;
    await waitForText(wallet, "Pictures from outside are off");
    assert.deepEqual(pictureRequests(), []);
    await tell(wallet, { type: "setGateway", url: devnet.url });
    const picture = await find(wallet, `${row(ART)}//img`);
    assert.equal(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)), 9);
    assert.ok(!devnet.requests.some(({ path }) => path.includes("bait.png")));
    await checkScreen(wallet, "gallery");
  });

  test("an NFT has a page, which outlasts a reload", async () => {
    const { wallet } = world;
    await open(wallet, row(ART));
    await waitForText(wallet, "Morning");
    await reload(wallet);
    await find(wallet, `//img[@alt="The NFT's picture"]`);
    const text = await textAt(wallet, "//main");
    assert.match(text, /Sunrise[^]*maker's words[^]*<i>Morning<\/i> over[^]*Edition\s+12\s+Sky\s+Blue[^]*asset1\w{38}/);
    assert.ok(text.includes(unitOf("")));
    await checkScreen(wallet, "nft");
    await click(wallet, "Back");
    await click(wallet, "NFTs");
    await find(wallet, `${row(ART)}//img`);
  });

  test("a gateway's redirect is not followed, and an <img> may contact nobody", async (t) => {
    const { devnet, wallet } = world;
    const headers = { location: `${devnet.url}/bait.png`, "access-control-allow-origin": "*" };
    const gateway = createServer((_, reply) => reply.writeHead(302, headers).end()).listen(0, "127.0.0.1");
    t.after(() => gateway.close().closeAllConnections());
    await once(gateway, "listening");
    await wallet.evaluate(() => {
      const fetch = globalThis.fetch;
      globalThis.fetch = (...all) => fetch(...all).finally(() => (globalThis.hasFetched = true));
    });
    const asked = once(gateway, "request");
    await tell(wallet, { type: "setGateway", url: `http://127.0.0.1:${gateway.address().port}` });
    await asked;
    await until("the fetch to end", () => wallet.evaluate(() => globalThis.hasFetched));
    await wallet.evaluate(
      (src) => new Promise((resolve) => Object.assign(new Image(), { src, onerror: () => resolve() })),
      headers.location,
    );
    assert.ok(!devnet.requests.some(({ path }) => path.includes("bait.png")));
    await tell(wallet, { type: "setGateway", url: devnet.url });
    await find(wallet, `${row(ART)}//img`);
  });

  test("tokens can be searched, hidden and shown again", async () => {
    const { wallet } = world;
    await click(wallet, "Tokens");
    await click(wallet, "Search tokens");
    await fill(wallet, "Search", "hrb");
    await waitForRows(wallet, 1);
    await open(wallet, row(COIN));
    await waitForText(wallet, "9,000,000,000,123,456");
    await checkScreen(wallet, "token");
    await click(wallet, "Hide");
    await waitForText(wallet, "is still yours");
    await click(wallet, "Back");
    await waitForText(wallet, "Nothing matches");
    await click(wallet, "Close the search");
    await click(wallet, "Hidden");
    await open(wallet, row(COIN));
    await click(wallet, "Show");
    await find(wallet, '//button[.="Hide"]');
    await click(wallet, "Back");
    await waitForText(wallet, "Nothing is hidden");
    await click(wallet, "Tokens");
    await waitForRows(wallet, 2);
  });

  test("Receive has a QR code of the main address and of a fresh one", async () => {
    const { wallet } = world;
    await click(wallet, "Receive");
    await click(wallet, "Used addresses (1)");
    assert.equal(await textAt(wallet, "//details//code"), ADDRESS);
    assert.equal(await scan(wallet), ADDRESS);
    await checkScreen(wallet, "receive");
    await click(wallet, "Show a fresh address");
    const fresh = bech32Of(own.address(own.external(1)));
    await waitForText(wallet, fresh);
    assert.equal(await scan(wallet), fresh);
    await click(wallet, "Back");
  });

  test("with the backend down, Home opens from the cache and says so", async () => {
    const { devnet, wallet } = world;
    await click(wallet, "Sites");
    const stop = devnet.intercept(() => 403);
    try {
      await click(wallet, "Home");
      await waitForText(wallet, "1,234,567.52 ADA");
      await until("the warning", async () => {
        await click(wallet, "Refresh");
        return (await textAt(wallet, "//main")).includes("may be out of date");
      });
    } finally {
      stop();
    }
  });

  test("offers Tidy up when a site finds no collateral", async () => {
    site = await world.connect();
    assert.equal(await call(site, "getCollateral"), null);
    await click(world.wallet, "Refresh");
    assert.match(await textAt(world.wallet, '//*[@data-code="lacks-collateral"]'), /Tidy up/);
  });

  test("an NFT is sent from its page", async () => {
    const { devnet, wallet } = world;
    await click(wallet, "NFTs");
    await open(wallet, row(ART));
    await waitForText(wallet, "Morning");
    await click(wallet, "Send");
    await find(wallet, `//*[@data-draft]//*[@data-unit="${ART}"]`);
    await fill(wallet, "Address", STRANGER);
    await click(wallet, "Review");
    await approveOwn(wallet);
    assert.deepEqual([devnet.balance(STRANGER)[ART], devnet.balance(ADDRESS)[ART]], [1n, undefined]);
    await find(wallet, row(BAIT));
    await waitForRows(wallet, 1);
    await click(wallet, "Tokens");
  });

  test("a wide tab adds the balance's chart, with its table, and staking and activity", async () => {
    const { devnet, wallet } = world;
    const id = devnet.fund(ADDRESS, { lovelace: 400_000n * ADA });
    await refreshUntil(wallet, balanceOf(devnet.balance(ADDRESS).lovelace));
    await find(wallet, `//*[@class="dashboard"]${entry(id)}`);
    await find(wallet, '//*[@class="dashboard"]//h2[.="Staking"]');
    await click(wallet, "Show as a table", '//*[@class="dashboard-chart"]');
    await find(wallet, `//table/tbody/tr[1]/td[.="${await textAt(wallet, '//*[@id="balance"]')}"]`);
    await find(wallet, '//table//td[.="1,234,567.52 ADA"]');
    await checkScreen(wallet, "dashboard");
  });

  test("a look-alike token is marked", async () => {
    const { devnet, wallet } = world;
    devnet.describeToken(FAKE, { name: "Harbour Coin, the one with a much longer name", ticker: "HRB", decimals: 2 });
    devnet.fund(ADDRESS, { [FAKE]: 9_000_000_000_000_000_001n });
    await click(wallet, "Refresh");
    await find(wallet, `${row(FAKE)}[contains(., "Look-alike")]`);
    assert.match(await textAt(wallet, row(FAKE)), /Look-alike asset1/);
    await (await find(wallet, row(FAKE))).scrollIntoView();
    await checkScreen(wallet, "lookalike");
  });

  test("of 5,000 assets, only those shown are drawn and looked up", async () => {
    const { devnet, wallet } = world;
    const hundred = (_, lot) =>
      Object.fromEntries(Array.from({ length: 100 }, (_, index) => [unitOf(`Card ${lot * 100 + index}`, "b2"), 1n]));
    devnet.fund(ADDRESS, Array.from({ length: 50 }, hundred));
    await click(wallet, "Refresh");
    await click(wallet, "NFTs");
    await waitForText(wallet, "Page 1 of 209");
    assert.equal(await countRows(wallet), 24);
    await click(wallet, "Search tokens");
    await fill(wallet, "Search", "card 4999");
    await waitForRows(wallet, 1);
    await find(wallet, row(unitOf("Card 4999", "b2")));
    const lookedUp = devnet.requests.filter(({ path }) => path.includes("/assets/b2")).length;
    // The gallery's page, the one that was sought, and the batch that names the dashboard's recent activity.
    assert.ok(lookedUp <= 24 + 1 + 78, `${lookedUp} were looked up`);
    await click(wallet, "Look up all");
    await until(
      "two batches",
      async () => devnet.requests.filter(({ path }) => path.includes("/assets/b2")).length > lookedUp + 50,
    );
    await click(wallet, "Stop looking up");
  });

  test("ADA's price is opt-in, and only for mainnet", async (t) => {
    const { wallet } = world;
    const [source, mainnet] = [await startPriceSource(t), await startDevnet({ networkMagic: MAINNET_MAGIC })];
    t.after(() => mainnet.close());
    mainnet.fund(`01${own.address().slice(2)}`, { lovelace: 12_480_520_000n });
    const { account, network } = (await tell(wallet, { type: "status" })).ok.wallet;
    await openSetting(wallet, "Display and price");
    await click(wallet, "Show ADA's price");
    await choose(wallet, "Currency", "JPY");
    await click(wallet, "Use a proxy of your own");
    await fill(wallet, "Proxy URL", source.url);
    await checkScreen(wallet, "price-settings");
    await click(wallet, "Show the price");
    await waitForText(wallet, "On, in JPY");
    await click(wallet, "Home");
    await waitForText(wallet, "Up to date");
    assert.deepEqual([await wallet.$("#worth"), source.requests], [null, []]);

    await tell(wallet, { type: "setNetwork", network: { chain: "mainnet", service: "koios", url: mainnet.koiosUrl } });
    assert.match(await textAt(wallet, '//*[@id="worth"][strong]'), /^≈ 767,552 JPY at 61\.5000, under a minute/);
    await checkScreen(wallet, "price");
    await tell(wallet, { type: "setPrice" });
    await tell(wallet, { type: "view", account, network });
  });

  test("a watch-only account cannot send", async () => {
    const { wallet } = world;
    await tell(wallet, { type: "addWatchOnly", name: "Cold", key: accountOf(7).key.to_hex() });
    await choose(wallet, "Account", "Cold");
    await waitForText(wallet, "watch-only");
    for (const name of ["Send", "Tidy up"]) await find(wallet, `//button[.="${name}"][@disabled]`);
  });
});
