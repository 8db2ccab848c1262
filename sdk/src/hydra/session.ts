// The socket, the timers and the promises of a session. The core's state machine says what to do with them.
import { type HeadCommand, type HeadCore, type HeadEffect, type HeadEvent, type HeadFailure, SessionCore } from "#core";
import { loadWebSocket } from "#platform";
import { hydraError } from "./errors.ts";
import type { HeadStatus } from "./messages.ts";
import type { Socket } from "./socket.ts";

export interface Patience {
  timeoutMs: number;
  resendAfterMs: number;
}

type Settle = (failure: HeadFailure | undefined) => void;

export class Session {
  /** Settles with the first attempt to connect, which is not repeated. */
  readonly opened: Promise<void>;
  readonly #head: HeadCore;
  readonly #core: SessionCore;
  readonly #announce: (text: string) => void;
  readonly #timers = new Map<number, ReturnType<typeof setTimeout>>();
  readonly #calls = new Map<number, Settle>();
  #callsMade = 0;
  #settleOpening!: Settle;
  #socket: Socket | undefined;

  constructor(head: HeadCore, { timeoutMs, resendAfterMs }: Patience, announce: (text: string) => void) {
    this.#head = head;
    this.#core = new SessionCore(head.socketUrl(), timeoutMs, resendAfterMs);
    this.#announce = announce;
    this.opened = outcome((settle) => (this.#settleOpening = settle));
    this.#step({ type: "dial" });
  }

  get status(): HeadStatus | undefined {
    return this.#core.status();
  }

  /** `signal` gives up the wait, and the promise then resolves. */
  run(command: HeadCommand, timeoutMs?: number, signal?: AbortSignal): Promise<void> {
    const call = ++this.#callsMade;
    signal?.addEventListener("abort", () => this.#step({ type: "abandoned", call }));
    return outcome((settle) => {
      this.#calls.set(call, settle);
      this.#step({ type: "called", call, command, timeoutMs });
    });
  }

  requireAlive(name: string): void {
    this.#core.requireAlive(name);
  }

  end(): void {
    this.#step({ type: "disconnect" });
  }

  #step(event: HeadEvent): void {
    for (const effect of this.#core.step(event)) this.#carryOut(effect);
  }

  #carryOut(effect: HeadEffect): unknown {
    switch (effect.type) {
      case "openSocket":
        return this.#openSocket(effect.url);
      case "closeSocket":
        return this.#closeSocket();
      case "send":
        return this.#socket?.send(effect.text);
      case "startTimer":
        return this.#timers.set(
          effect.timer,
          setTimeout(() => this.#step({ type: "timerFired", timer: effect.timer }), effect.ms),
        );
      case "pause":
        return this.#timers.set(
          effect.timer,
          setTimeout(() => this.#step({ type: "dial" }), effect.ms),
        );
      case "stopTimer":
        clearTimeout(this.#timers.get(effect.timer));
        return this.#timers.delete(effect.timer);
      case "connected":
        return this.#settleOpening(effect.failure);
      case "settle":
        this.#calls.get(effect.call)?.(effect.failure);
        return this.#calls.delete(effect.call);
      case "check":
        return this.#head
          .hasTakenEffect(effect.command)
          .then((hasTakenEffect) => this.#step({ type: "checked", timer: effect.timer, hasTakenEffect }));
      case "confirmed":
        return this.#head.noteConfirmed(effect.id);
      case "announce":
        return this.#announce(effect.text);
    }
  }

  #openSocket(url: string): void {
    try {
      this.#socket = new (loadWebSocket())(url);
    } catch (error) {
      return this.#step({ type: "dropped", cause: String(error) });
    }
    this.#socket.onmessage = ({ data }) => typeof data === "string" && this.#step({ type: "received", text: data });
    this.#socket.onclose = this.#socket.onerror = () => this.#step({ type: "dropped", cause: undefined });
  }

  #closeSocket(): void {
    const socket = this.#socket;
    this.#socket = undefined;
    if (!socket) return;
    // ws throws an error that has no listener.
    socket.onmessage = socket.onclose = socket.onerror = () => {};
    if (socket.terminate) socket.terminate();
    else socket.close();
  }
}

const outcome = (start: (settle: Settle) => void): Promise<void> =>
  new Promise((resolve, reject) => start((failure) => (failure ? reject(hydraError(failure)) : resolve())));
