// The node's WebSocket API.
import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer, type WebSocket } from "ws";
import { execute, readCommand, type Command } from "./commands.ts";
import type { Message } from "./events.ts";
import { parseExact, stringifyExact, type Json } from "./json.ts";
import type { HydraNode } from "./node.ts";
import { greetings } from "./views.ts";
import { readTxJson } from "./wire.ts";

/** The command takes effect when the hook calls `proceed`, or else after the hook, unless that gives `false`. */
export type CommandHook = (command: Json, proceed: () => void) => unknown;

/** The message as this client asked for it, if it wants it at all. */
function tailor(message: Message, query: URLSearchParams): Json | undefined {
  const withoutUtxos = query.get("snapshot-utxo") === "no";
  if (message.tag === "Greetings" && withoutUtxos) return { ...message, snapshotUtxo: undefined };
  if (message.tag !== "SnapshotConfirmed") return message;
  const [snapshot, wanted] = [message.snapshot as Json & { confirmed: Json[] }, query.get("address")];
  const pays = (tx: Json): boolean => readTxJson(tx).outputs.some(({ address }) => address.text === wanted);
  if (wanted !== null && !snapshot.confirmed.some(pays)) return undefined;
  return withoutUtxos ? { ...message, snapshot: { ...snapshot, utxo: undefined } } : message;
}

export class Sockets {
  readonly commands: unknown[] = [];
  readonly sent: string[] = [];
  readonly hooks = new Set<CommandHook>();
  refusing = false;
  private readonly server = new WebSocketServer({ noServer: true });
  private readonly clients = new Map<WebSocket, URLSearchParams>();

  constructor(private readonly node: HydraNode) {
    node.events.listeners.add((message) => {
      this.sent.push(stringifyExact(message));
      for (const client of this.clients.keys()) this.deliver(client, message);
    });
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.refusing) return void socket.destroy();
    const query = new URLSearchParams(request.url?.split("?")[1]);
    this.server.handleUpgrade(request, socket, head, (client) => this.welcome(client, query));
  }

  sendToAll(text: string): void {
    for (const client of this.clients.keys()) client.send(text);
  }

  dropAll(): void {
    for (const client of this.clients.keys()) client.terminate();
    this.clients.clear();
  }

  private welcome(client: WebSocket, query: URLSearchParams): void {
    this.clients.set(client, query);
    let queue = Promise.resolve();
    client.on("message", (data) => (queue = queue.then(() => this.receive(client, data.toString()))));
    client.on("close", () => this.clients.delete(client));
    client.on("error", () => client.terminate());
    if (query.get("history") === "yes") for (const message of this.node.events.history) this.deliver(client, message);
    const message = greetings(this.node);
    this.sent.push(stringifyExact(message));
    this.deliver(client, message);
  }

  private deliver(client: WebSocket, message: Message): void {
    const query = this.clients.get(client);
    const tailored = query && tailor(message, query);
    if (tailored) client.send(stringifyExact(tailored));
  }

  /** This goes to the sender alone, and has no tag. */
  private refuse(client: WebSocket, input: string, reason: string): void {
    const text = stringifyExact({ input, reason });
    this.sent.push(text);
    client.send(text);
  }

  private async receive(client: WebSocket, text: string): Promise<void> {
    let json: unknown = text;
    let command: Command;
    try {
      json = parseExact(text);
      command = readCommand(json, this.node.settings);
    } catch (error) {
      return this.refuse(client, text, (error as Error).message);
    } finally {
      this.commands.push(json);
    }
    let isDone = false;
    const proceed = (): void => {
      if (isDone) return;
      isDone = true;
      if (command.tag === "SafeClose" && this.holdsTokens())
        this.refuse(client, text, "Cannot SafeClose with non-ADA assets present");
      else execute(this.node, command);
    };
    for (const hook of [...this.hooks].reverse()) if ((await hook(json as Json, proceed)) === false) return;
    proceed();
  }

  private holdsTokens(): boolean {
    const { status, utxos } = this.node;
    return status === "Open" && [...(utxos?.values() ?? [])].some(({ assets }) => Object.keys(assets).length > 1);
  }
}
