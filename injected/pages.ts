import type { Pages } from "./api.ts";
import { invalidRequest } from "./errors.ts";

/** Offers a snapshot by page number, and to `for await` both before and after the promise is awaited. */
export function paginate(snapshot: Promise<string[][]>): Promise<Pages> & AsyncIterable<string[]> {
  const ready = snapshot.then(toPages);
  return Object.assign(ready, {
    async *[Symbol.asyncIterator]() {
      yield* await ready;
    },
  });
}

function toPages(pages: string[][]): Pages {
  return {
    numPages: pages.length,
    async getPage(page) {
      if (!Number.isInteger(page) || page < 0) throw invalidRequest("The page must be a whole number, counted from 0.");
      const items = pages[page];
      if (!items) throw { maxSize: pages.length };
      return [...items];
    },
    async *[Symbol.asyncIterator]() {
      for (const items of pages) yield [...items];
    },
  };
}
