// From connect() to disconnect(): the head's status, and the commands that wait for an answer.
import { type Command, type NodeState, refusalOf, type Verdict } from "./commands.ts";
import { failed, type HydraError, notSent } from "./errors.ts";
import { Link } from "./link.ts";
import { type HeadStatus, type HydraMessage, statusAfter } from "./messages.ts";

/** A head's ledger answers within seconds, or the command never reached it. */
const LONGEST_OFF_CHAIN_DOUBT_MS = 5_000;
/** A listener is better off with an event from just before `connect` than without one from just after. */
const CLOCK_SLACK_MS = 1_000;

export interface Patience {
  timeoutMs: number;
  resendAfterMs: number;
}

interface Waiting {
  command: Command;
  text: string | undefined;
  /** "doubtful": the connection dropped after the sending, and the node has shown no sign of having it. */
  stage: "queued" | "sent" | "doubtful" | "received";
  wasSent: boolean;
  outcome: Promise<void>;
  settle(error?: HydraError): void;
  doubt?: ReturnType<typeof setTimeout>;
}

export class Session {
  readonly #link: Link;
  readonly #patience: Patience;
  readonly #announce: (message: HydraMessage) => void;
  /** In the order of the calls. */
  readonly #waiting = new Set<Waiting>();
  #node: NodeState | undefined;
  #isEnded = false;

  constructor(url: string, patience: Patience, announce: (message: HydraMessage) => void) {
    this.#patience = patience;
    this.#announce = announce;
    this.#link = new Link(url, patience.timeoutMs, {
      message: (message, mayBeOld) => this.#receive(message, mayBeOld),
      dropped: () => this.#doubtWhatWasSent(),
    });
  }

  get opened(): Promise<void> {
    return this.#link.opened;
  }

  get status(): HeadStatus | undefined {
    return this.#link.isUp ? this.#node?.status : undefined;
  }

  /** `signal` gives up the wait, and the promise then resolves. */
  run(command: Command, timeoutMs = this.#patience.timeoutMs, signal?: AbortSignal): Promise<void> {
    this.requireAlive(command.name);
    const text = command.input && JSON.stringify(command.input);
    // One answer would settle both, and the second sending could only fail.
    for (const other of this.#waiting) if (text && other.text === text) return other.outcome;

    let settle!: Waiting["settle"];
    const outcome = new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => settle(unanswered(waiting, `Timed out after ${timeoutMs} ms`)), timeoutMs);
      settle = (error) => {
        clearTimeout(timer);
        clearTimeout(waiting.doubt);
        this.#waiting.delete(waiting);
        if (error) reject(error);
        else resolve();
        // It may have held back those after it.
        if (waiting.stage === "doubtful") queueMicrotask(() => this.#sendQueued());
      };
    });
    const waiting: Waiting = { command, text, stage: "queued", wasSent: false, outcome, settle };
    signal?.addEventListener("abort", () => settle());
    this.#waiting.add(waiting);
    // A watch must see the history too, so it does not wait for the connection.
    if (!text && this.#node) this.#send(waiting, this.#node);
    else this.#sendQueued();
    return outcome;
  }

  requireAlive(name: string): void {
    if (this.#isEnded) throw notSent(`The provider was disconnected before ${name} was sent.`);
  }

  end(reason: string): void {
    this.#isEnded = true;
    this.#link.close();
    for (const waiting of this.#waiting) waiting.settle(unanswered(waiting, reason));
  }

  #receive(message: HydraMessage, mayBeOld: boolean): void {
    const status = mayBeOld ? undefined : statusAfter(message);
    if (message.tag === "Greetings")
      this.#node = { status: message.headStatus, version: message.hydraNodeVersion, party: message.me?.vkey };
    else if (status && this.#node) this.#node.status = status;

    for (const waiting of this.#waiting) {
      if (waiting.wasSent) apply(waiting, judge(waiting.command, message, status));
    }
    if (message.tag === "Greetings") {
      for (const waiting of this.#waiting) if (waiting.stage === "doubtful") this.#resendUnlessAnswered(waiting);
    }
    this.#sendQueued();
    const since = (this.#link.openedAt ?? 0) - CLOCK_SLACK_MS;
    if (!mayBeOld || Date.parse(message.timestamp ?? "") > since) this.#announce(message);
  }

  #sendQueued(): void {
    if (!this.#link.isUp || !this.#node) return;
    for (const waiting of this.#waiting) {
      // A later transaction may spend this one's outputs.
      if (waiting.stage === "doubtful" && waiting.command.isOffChain) return;
      if (waiting.stage === "queued") this.#send(waiting, this.#node);
    }
  }

  #send(waiting: Waiting, node: NodeState): void {
    const verdict = waiting.wasSent ? undefined : waiting.command.prepare?.(node);
    if (verdict) return apply(waiting, verdict);
    waiting.wasSent = true;
    waiting.stage = waiting.text ? "sent" : "received";
    if (waiting.text) this.#link.send(waiting.text);
  }

  #doubtWhatWasSent(): void {
    for (const waiting of this.#waiting) {
      clearTimeout(waiting.doubt);
      waiting.doubt = undefined;
      if (waiting.stage === "sent") waiting.stage = "doubtful";
    }
  }

  /** A node acknowledges nothing. Only time tells a command that was lost from one that waits for a block. */
  #resendUnlessAnswered(waiting: Waiting): void {
    const { command } = waiting;
    const { resendAfterMs } = this.#patience;
    const doubt = setTimeout(
      async () => {
        const isDone = await command.hasTakenEffect?.().catch(() => false);
        if (waiting.doubt !== doubt || waiting.stage !== "doubtful") return;
        if (isDone) return waiting.settle();
        waiting.stage = "queued";
        this.#sendQueued();
      },
      command.isOffChain ? Math.min(resendAfterMs, LONGEST_OFF_CHAIN_DOUBT_MS) : resendAfterMs,
    );
    clearTimeout(waiting.doubt);
    waiting.doubt = doubt;
  }
}

function judge(command: Command, message: HydraMessage, status: HeadStatus | undefined): Verdict {
  try {
    return (command.input && refusalOf(command.input, message)) ?? command.judge(message, status);
  } catch {
    // A message that is malformed within answers nothing.
    return undefined;
  }
}

function apply(waiting: Waiting, verdict: Verdict): void {
  if (verdict === "received") waiting.stage = "received";
  else if (verdict) waiting.settle(verdict === "done" ? undefined : verdict);
}

function unanswered({ command, wasSent }: Waiting, reason: string): HydraError {
  if (!wasSent) return notSent(`${reason}, before ${command.name} could be sent.`);
  const hint = command.hint ? ` ${command.hint}` : "";
  return failed(`${reason}, waiting for the end of ${command.name}. It may still take effect.${hint}`);
}
