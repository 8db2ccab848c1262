import type { UTxO } from "#core";

/** A fetcher is asked at each call, and mostly says what it said before. Seeing that costs far less than reading it. */
export class LastAnswer {
  /** Copied out, since a fetcher may change the objects that it gave. */
  #fields: unknown[] = [];

  /** Keeps this answer, and says whether the one before was the same. */
  repeats(lists: (readonly Partial<UTxO>[])[]): boolean {
    const fields = this.#fields;
    let [count, isSame] = [0, true];
    function note(field: unknown): void {
      isSame &&= fields[count] === field && (field === null || typeof field !== "object");
      fields[count++] = field;
    }
    for (const list of lists) {
      for (const utxo of list) {
        const { address, amount, dataHash, plutusData, scriptRef } = utxo?.output ?? {};
        note(utxo?.input?.txHash);
        note(utxo?.input?.outputIndex);
        note(address);
        note(dataHash);
        note(plutusData);
        note(scriptRef);
        note(Array.isArray(amount) ? amount.length : -1);
        for (const asset of Array.isArray(amount) ? amount : []) {
          note(asset?.unit);
          note(asset?.quantity);
        }
      }
    }
    isSame &&= fields.length === count;
    fields.length = count;
    return isSame;
  }
}
