import { walletUnreachable } from "./errors.ts";
import type { Transport } from "./transport.ts";
import { onRestore, post, receive, type Reply } from "./window-messages.ts";

const PROBE_EVERY_MS = 2000;
const UNANSWERED_PROBES_ALLOWED = 10;
const PROBE = { number: 0, call: { method: "isEnabled", args: "[]" } };

/**
 * Reaches the extension through the bridge. A prompt may stay open for hours, so calls have no deadline.
 * Instead the wallet is probed while any call waits: Firefox removes a disabled extension's bridge without a word.
 */
export function createWindowTransport(): Transport {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastNumber = PROBE.number;
  let unansweredProbes = 0;
  let probing: ReturnType<typeof setInterval> | undefined;

  function settle(number: number, reply: Reply): void {
    waiting.get(number)?.(reply);
    waiting.delete(number);
    if (waiting.size === 0) clearInterval(probing);
  }

  function probe(): void {
    if (unansweredProbes++ < UNANSWERED_PROBES_ALLOWED) return post("call", PROBE);
    for (const number of waiting.keys()) settle(number, { error: walletUnreachable() });
  }

  receive("reply", ({ number, reply }) => {
    if (!("error" in reply)) unansweredProbes = 0;
    settle(number, reply);
  });

  return {
    call: (call) =>
      new Promise((resolve, reject) => {
        if (waiting.size === 0) {
          unansweredProbes = 0;
          probing = setInterval(probe, PROBE_EVERY_MS);
        }
        waiting.set(++lastNumber, (reply) => ("error" in reply ? reject(reply.error) : resolve(reply.ok ?? null)));
        post("call", { number: lastNumber, call });
      }),
    onChange(listener) {
      receive("grantsChanged", listener);
      onRestore(listener);
    },
  };
}
