interface Recorded {
  status: number;
  headers: Headers;
  body: ArrayBuffer;
}

/** Answers each repeated request from memory, so that the devnet's own time does not count. */
export class Replay {
  /** How many requests have gone to the devnet. */
  recorded = 0;
  readonly #replies = new Map<string, Recorded>();
  readonly #realFetch = globalThis.fetch;

  constructor() {
    globalThis.fetch = async (url, options) => {
      const key = `${url} ${options?.body ? Buffer.from(options.body as Uint8Array) : ""}`;
      const { body, ...head } = this.#replies.get(key) ?? (await this.#record(key, url, options));
      return new Response(body, head);
    };
  }

  async #record(key: string, ...request: Parameters<typeof fetch>): Promise<Recorded> {
    this.recorded++;
    const response = await this.#realFetch(...request);
    const reply = { status: response.status, headers: response.headers, body: await response.arrayBuffer() };
    this.#replies.set(key, reply);
    return reply;
  }

  end(): void {
    globalThis.fetch = this.#realFetch;
  }
}
