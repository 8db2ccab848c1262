// The cache of the chain, in IndexedDB: texts under keys that are read and cleared by their prefixes.

const DATABASE = "cache";
const RECORDS = "records";

interface Batch {
  clear: string[];
  set: Record<string, string | null>;
}

let opening: Promise<IDBDatabase> | undefined;

const startingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(RECORDS);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const database = request.result;
      // The browser, or the user, may delete it at any time.
      database.onclose = database.onversionchange = () => {
        database.close();
        opening = undefined;
      };
      resolve(database);
    };
  });
}

/** Opening takes a while, so the background begins it as it starts. After a failure, the next use tries again. */
export function openCache(): Promise<IDBDatabase> {
  return (opening ??= open().catch((error: unknown) => {
    opening = undefined;
    throw error;
  }));
}

async function inTransaction<Result>(
  mode: IDBTransactionMode,
  work: (store: IDBObjectStore) => Result,
): Promise<Result> {
  // What a crash loses is read again from the chain, so no write waits for the disk.
  const transaction = (await openCache()).transaction(RECORDS, mode, { durability: "relaxed" });
  return new Promise((resolve, reject) => {
    transaction.onabort = () => reject(transaction.error);
    try {
      const result = work(transaction.objectStore(RECORDS));
      transaction.oncomplete = () => resolve(result);
    } catch (error) {
      transaction.abort();
      reject(error);
    }
  });
}

export async function readCache(prefixes: string[]): Promise<string[]> {
  const requests = await inTransaction("readonly", (store) => prefixes.map((each) => store.getAll(startingWith(each))));
  return requests.flatMap(({ result }) => result);
}

/** Takes a `Batch` as JSON, and makes all its changes or none. */
export function writeCache(batch: string): Promise<void> {
  const { clear, set }: Batch = JSON.parse(batch);
  return inTransaction("readwrite", (store) => {
    for (const prefix of clear) store.delete(startingWith(prefix));
    for (const [key, text] of Object.entries(set)) {
      if (text === null) store.delete(key);
      else store.put(text, key);
    }
  });
}
