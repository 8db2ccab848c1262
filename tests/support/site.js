// A bare site on loopback, and calls to the wallet from its pages.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";

/** Serves `pages` by path; each is HTML, or `{ body, headers }`. Any other path is an empty page. */
export async function startSite(pages = {}) {
  const server = createServer((request, response) => {
    const page = pages[request.url] ?? "<!doctype html><title>A site</title>";
    response.writeHead(200, { "content-type": "text/html", ...page.headers });
    response.end(page.body ?? page);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/**
 * Calls "enable", "isEnabled" or a method of the API object, such as "cip95.getPubDRepKey", in a page or frame.
 * Gives `{ ok }` or `{ error }`. The page keeps what "enable" gave as `window.api`.
 */
export async function attempt(page, path, ...args) {
  const outcome = await page.evaluate(
    async (path, args) => {
      const root = path in window.cardano.loupe ? window.cardano.loupe : window.api;
      const method = path.split(".").reduce((object, key) => object[key], root);
      try {
        const result = await method(...args);
        if (path === "enable") window.api = result;
        return JSON.stringify({ ok: path === "enable" ? Object.keys(result) : result });
      } catch (error) {
        return JSON.stringify({ error });
      }
    },
    path,
    args,
  );
  return JSON.parse(outcome);
}

/** Like `attempt`, for a call that must succeed. */
export async function call(page, path, ...args) {
  const outcome = await attempt(page, path, ...args);
  assert.ok("ok" in outcome, `${path} failed: ${JSON.stringify(outcome.error)}`);
  return outcome.ok;
}

/** Like `attempt`, for a call that must fail with a CIP-30 error. Gives its code. */
export async function codeOf(page, path, ...args) {
  const { ok, error } = await attempt(page, path, ...args);
  assert.ok(error, `${path} succeeded with ${JSON.stringify(ok)}`);
  assert.equal(typeof error.info, "string");
  return error.code;
}

/** Awaits a call together with the user's answer to it, and gives the call's result. */
export async function answered(calling, answering) {
  return (await Promise.all([calling, answering]))[0];
}

export const hexOf = (text) => Buffer.from(text).toString("hex");
