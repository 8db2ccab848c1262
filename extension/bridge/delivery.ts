import { invalidRequest, walletUnreachable } from "../../injected/errors.ts";
import type { Call } from "../../injected/transport.ts";
import type { Reply } from "../../injected/window-messages.ts";
import { randomId } from "./random-id.ts";
import { visit } from "./visit.ts";

const RETRY_DELAYS_MS = [50, 100, 200, 400, 800, 1000, 1000, 1000, 1000, 1000];
/** Above the largest batch, and below what Chrome lets one message hold. */
const MAX_ARGUMENTS_MB = 32;

const resenders = new Set<() => void>();
let repliesSeen = 0;

/**
 * Sends a call until the background answers it. The browser may stop the background at any moment;
 * it knows a repeated call by its id, so a repeat opens no second prompt.
 */
export function deliver({ method, args, session }: Call): Promise<Reply> {
  if (args?.length > MAX_ARGUMENTS_MB * 2 ** 20)
    return Promise.resolve({ error: invalidRequest(`The arguments are over the limit of ${MAX_ARGUMENTS_MB} MB.`) });
  const message = { from: "page", id: randomId(), method, args, session };
  let failures = 0;
  let latestAttempt = 0;

  return new Promise((resolve) => {
    function finish(reply: Reply): void {
      resenders.delete(attempt);
      resolve(reply);
    }

    async function attempt(): Promise<void> {
      if (!resenders.has(attempt)) return;
      const thisAttempt = ++latestAttempt;
      const repliesBefore = repliesSeen;
      const reply = await send({ ...message, visit });
      if (reply) return finish(reply);
      if (thisAttempt !== latestAttempt) return;

      // A background that answered other calls meanwhile was working, and has merely been stopped.
      if (repliesSeen > repliesBefore) failures = 0;
      const delay = RETRY_DELAYS_MS[failures++];
      if (delay === undefined || extensionIsGone()) finish({ error: walletUnreachable() });
      else setTimeout(attempt, delay);
    }

    resenders.add(attempt);
    void attempt();
  });
}

export function resendAll(): void {
  for (const resend of resenders) resend();
}

async function send(message: object): Promise<Reply | undefined> {
  try {
    const reply: Reply | undefined = await chrome.runtime.sendMessage(message);
    if (reply) repliesSeen++;
    return reply;
  } catch {
    return undefined;
  }
}

function extensionIsGone(): boolean {
  return chrome.runtime?.id === undefined;
}
