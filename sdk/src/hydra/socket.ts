/** What a browser's WebSocket and that of the package ws have in common. */
export interface Socket {
  onmessage: ((event: { data: unknown }) => void) | null;
  onclose: (() => void) | null;
  onerror: (() => void) | null;
  send(text: string): void;
  close(): void;
  /** Only in ws, whose `close` holds the process for 30 seconds if the node is gone. */
  terminate?(): void;
}

export type SocketClass = new (url: string) => Socket;
