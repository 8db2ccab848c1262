// A WebSocket to a node that comes back after a drop, and gives each event once.
import { loadWebSocket } from "#platform";
import { walletError } from "../boundary.ts";
import { type HydraMessage, parseMessage } from "./messages.ts";
import type { Socket } from "./socket.ts";

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;
const LONGEST_SILENCE_BEFORE_GREETINGS_MS = 30_000;

export interface LinkEvents {
  /** `mayBeOld`: it is from the node's history, and nothing marks where in that we first connected. */
  message(message: HydraMessage, mayBeOld: boolean): void;
  dropped(): void;
}

export class Link {
  /** Settles with the first attempt, which is not repeated. */
  readonly opened: Promise<void>;
  /** When the node first greeted us, by our clock. */
  openedAt: number | undefined;
  readonly #url: string;
  readonly #silenceMs: number;
  readonly #events: LinkEvents;
  #opening!: { resolve(): void; reject(error: Error): void };
  #socket: Socket | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isGreeted = false;
  #failures = 0;
  #lastSeq: number | undefined;
  /** The last event of this connection's history. */
  #replayedSeq = -1;

  constructor(url: string, timeoutMs: number, events: LinkEvents) {
    this.#url = url;
    this.#silenceMs = Math.min(timeoutMs, LONGEST_SILENCE_BEFORE_GREETINGS_MS);
    this.#events = events;
    this.opened = new Promise((resolve, reject) => {
      this.#opening = { resolve, reject };
      this.#dial();
    });
  }

  get isUp(): boolean {
    return this.#isGreeted;
  }

  send(text: string): void {
    this.#socket?.send(text);
  }

  close(): void {
    this.#hangUp();
    this.#opening.reject(walletError(-2, "disconnect() was called before the Hydra node answered."));
  }

  #dial(): void {
    // A busy head's history is long, so it is read only when there is a gap to fill.
    const url = `${this.#url}?history=${this.openedAt === undefined ? "no" : "yes"}`;
    this.#replayedSeq = -1;
    try {
      this.#socket = new (loadWebSocket())(url);
    } catch (error) {
      return this.#drop(String(error));
    }
    this.#socket.onmessage = ({ data }) => typeof data === "string" && this.#receive(data);
    this.#socket.onclose = this.#socket.onerror = () => this.#drop("the connection was refused or closed.");
    this.#awaitGreetings();
  }

  #awaitGreetings(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#drop("it sent no Greetings in time."), this.#silenceMs);
  }

  #receive(text: string): void {
    if (!this.#isGreeted) this.#awaitGreetings();
    // Found without parsing, because most of a history is skipped.
    const seq = Number(/"seq":\s*(\d+)/.exec(text)?.[1]);
    const isReplayed = !this.#isGreeted && seq >= 0;
    const mayBeOld = isReplayed && this.#lastSeq === undefined;
    if (isReplayed) {
      this.#replayedSeq = seq;
      if (seq <= (this.#lastSeq ?? -1)) return;
    } else if (seq <= this.#replayedSeq) {
      // What happens while the history is being read is sent again after it.
      return;
    }
    if (seq >= 0 && !mayBeOld) this.#lastSeq = seq;

    const message = parseMessage(text);
    if (message?.tag === "Greetings") this.#greet();
    if (message) this.#events.message(message, mayBeOld);
  }

  #greet(): void {
    clearTimeout(this.#timer);
    // This may be lower than before, if the node has lost its log.
    if (this.openedAt !== undefined && !this.#isGreeted) this.#lastSeq = this.#replayedSeq;
    this.#isGreeted = true;
    this.#failures = 0;
    this.openedAt ??= Date.now();
    this.#opening.resolve();
  }

  #drop(reason: string): void {
    this.#hangUp();
    if (this.openedAt === undefined)
      return this.#opening.reject(walletError(-2, `Could not connect to the Hydra node: ${reason}`));
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** this.#failures++, LONGEST_PAUSE_MS);
    this.#timer = setTimeout(() => this.#dial(), (pause * (1 + Math.random())) / 2);
    this.#events.dropped();
  }

  #hangUp(): void {
    clearTimeout(this.#timer);
    this.#isGreeted = false;
    const socket = this.#socket;
    this.#socket = undefined;
    if (!socket) return;
    // ws throws an error that has no listener.
    socket.onmessage = socket.onclose = socket.onerror = () => {};
    if (socket.terminate) socket.terminate();
    else socket.close();
  }
}
