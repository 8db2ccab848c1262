import type { Json } from "./json.ts";
import { timeJson } from "./wire.ts";

export type Message = Json & { tag: string };

/** What the node tells every client. */
export class Events {
  /** Those with a `seq`, which a client can ask to have again. */
  readonly history: Message[] = [];
  readonly listeners = new Set<(message: Message) => void>();

  constructor(private readonly now: () => number) {}

  /** A node numbers its inner events too, so `seq` has gaps. */
  record(tag: string, fields: Json): void {
    const message = { tag, ...fields, seq: 2 * this.history.length + 1, timestamp: timeJson(this.now()) };
    this.history.push(message);
    this.announce(message);
  }

  /** For failures, which are not numbered or kept. */
  announce(message: Message): void {
    for (const listener of [...this.listeners]) listener(message);
  }
}
