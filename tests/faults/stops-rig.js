// A headless wallet in which one call to the browser or the network goes wrong, and a page and a user who carry on.
import assert from "node:assert/strict";
import { HeadlessWallet, Site } from "../support/headless.js";
import { own } from "../support/keys.js";
import { textSignedBy } from "../support/payments.js";

export const INTERRUPTED = { message: "The browser interrupted Loupe. Try again." };
/** Longer than any wait of the background's. The clock gets there only once nothing is left to do. */
const QUIET_MS = 120_000;
const QUESTIONS = ["read", "hasWindow", "hasTab", "findPrompt"];
const WRITES = ["write", "remove"];

export const isWrite = ({ name }) => WRITES.includes(name);
const isRead = ({ name }) => name === "read";

function labelOf({ name, args: [first, key] }) {
  if (name === "fetch") return `fetch ${new URL(first).pathname.split("/").at(-1)}`;
  return name === "read" || WRITES.includes(name) ? `${name} ${key.split(":")[0]}` : name;
}

const numbered = (calls) => calls.map((call, at) => ({ call, at, where: `call ${at + 1} (${labelOf(call)})` }));

/** Just before and just after each call. For a call that changes nothing, the two are the same. */
export const stopsIn = (calls) =>
  numbered(calls).flatMap(({ call, at, where }) =>
    (QUESTIONS.includes(call.name) ? ["after"] : ["before", "after"]).map((stop) => ({
      name: `stopped ${stop} ${where}`,
      at,
      stop,
    })),
  );

/** Each call that the browser can refuse fails alone; and so do all reads, or all writes, from each one on. */
export const failuresIn = (calls) =>
  numbered(calls).flatMap(({ call, at, where }) => {
    const kind = [isRead, isWrite].find((is) => is(call));
    const alone = { name: `${where} fails`, at, fails: (_, index) => index === at };
    if (!kind) return ["openPrompt", "setAlarm"].includes(call.name) ? [alone] : [];
    const onwards = { name: `${where} and all like it after it fail`, at, fails: kind, isLasting: true };
    return calls.slice(at + 1).some(kind) ? [alone, onwards] : [alone];
  });

/** Starts cold, from a copy of `storage`, so that its reads count as well. */
export class FaultyWallet extends HeadlessWallet {
  calls = [];
  mostWindows = 0;
  #fault;
  #interruptions = new Set();

  constructor(storage, fault) {
    super(structuredClone(storage));
    this.arm(fault);
  }

  /** Counts calls from here. */
  arm(fault) {
    [this.#fault, this.calls] = [fault, []];
  }

  interceptCall = async (call, proceed) => {
    const [index, { at = Infinity, stop, fails } = {}] = [this.calls.push(call) - 1, this.#fault];
    if (index >= at && fails?.(call, index)) throw new Error("IO error: the disk is full");
    if (index === at && stop === "before") return this.stop();
    const pending = proceed();
    this.mostWindows = Math.max(this.mostWindows, this.windows.size);
    // Only the network takes time. Without this, a later call could slip in ahead of the stop.
    const result = call.name === "fetch" ? await pending : pending;
    if (index === at && stop === "after") this.stop();
    return result;
  };

  /** The browser ends the background, and with it each message that it has not answered. */
  stop() {
    this.restartBackground();
    for (const interrupt of this.#interruptions) interrupt(INTERRUPTED);
    this.#interruptions.clear();
  }

  /** Nothing goes wrong from here on. Gives the calls so far. */
  mend() {
    this.#fault = undefined;
    return [...this.calls];
  }

  /** As the bridge does, a page's message is sent again until it is answered. A screen is told to try again. */
  async send(message, sender) {
    const interrupted = new Promise((_, reject) => this.#interruptions.add(reject));
    try {
      return await Promise.race([super.send(message, sender), interrupted]);
    } catch (error) {
      if (error !== INTERRUPTED || message.from !== "page") throw error;
      return this.send(message, sender);
    }
  }

  quiet() {
    return this.clock.sleep(QUIET_MS);
  }

  /** Gives `{ ok }` or `{ error }`, and fails if the background falls quiet with the promise still open. */
  async outcomeOf(promise) {
    const watched = watch(promise);
    await this.quiet();
    assert.ok(watched.outcome, "a promise never settled");
    return watched.outcome;
  }

  /** A screen's request, tried again if the screen says to. */
  async insist(request) {
    const outcome = await this.outcomeOf(request());
    return outcome.error === INTERRUPTED ? this.outcomeOf(request()) : outcome;
  }

  siteLike({ origin, session }) {
    return Object.assign(new Site(this, origin), { session });
  }

  storedText() {
    return [...this.storage.local, ...this.storage.session].flat().join("\n");
  }
}

export function watch(promise) {
  const watched = {};
  promise.then(
    (ok) => (watched.outcome = { ok }),
    (error) => (watched.outcome = { error }),
  );
  return watched;
}

/** A new request gets the one new window, and a yes there gets a signature. */
export async function assertUsable(wallet, site, account = own) {
  const text = "still usable";
  const call = watch(wallet.siteLike(site).call("signData", account.address(), Buffer.from(text).toString("hex")));
  await wallet.quiet();
  assert.equal(call.outcome, undefined, `the next request got ${JSON.stringify(call.outcome)}`);
  assert.equal(wallet.windows.size, 1, "the next request has no window of its own");
  const prompt = wallet.promptIn([...wallet.windows.keys()][0]);
  assert.equal((await prompt.view()).subject.text, text, "an earlier request came back on screen");
  await prompt.answer(true);
  await wallet.quiet();
  assert.equal(textSignedBy(account.external().secret.to_public(), call.outcome.ok), text);
  assert.equal(wallet.windows.size, 0, "a window follows the next request");
}

/**
 * Runs `attempt` with no fault, which gives the calls that it made, and then with each of the faults for those calls.
 * Reports all that fail, since together they show the kind of fault.
 */
export async function tryEach(t, faultsIn, attempt) {
  const faults = faultsIn(await attempt());
  assert.notEqual(faults.length, 0);
  const failed = [];
  for (const fault of faults) {
    await attempt(fault).catch((error) => failed.push(`${fault.name}: ${error.message.split("\n")[0]}`));
  }
  t.diagnostic(`${faults.length} faults`);
  assert.equal(failed.length, 0, failed.join("\n"));
}
