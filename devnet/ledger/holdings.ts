// The outputs and history of each address, payment credential and stake address, so that no route scans the chain.
import type { Address } from "./address.ts";
import type { Confirmed, Utxo } from "./state.ts";

/** A transaction made or spent this output. */
export interface Move {
  by: Confirmed;
  output: Utxo;
}

/** All in the chain's order. */
interface Holding {
  unspent: Set<Utxo>;
  addresses: Set<string>;
  moves: Move[];
}

export const inChainOrder = (a: Confirmed, b: Confirmed): number =>
  a.block.height - b.block.height || a.index - b.index;

/** A key is an address's text, a payment credential's hash or a stake address. They cannot be mistaken for each other. */
export class Holdings {
  private readonly byKey = new Map<string, Holding>();

  add(output: Utxo, by: Confirmed): void {
    for (const { unspent, addresses, moves } of this.of(output.address)) {
      unspent.add(output);
      addresses.add(output.address.text);
      moves.push({ by, output });
    }
  }

  spend(output: Utxo, by: Confirmed): void {
    for (const { unspent, moves } of this.of(output.address)) {
      unspent.delete(output);
      moves.push({ by, output });
    }
  }

  /** Whether it ever had an output. */
  has(key: string): boolean {
    return this.byKey.has(key);
  }

  unspent(key: string): Utxo[] {
    return [...(this.byKey.get(key)?.unspent ?? [])];
  }

  lovelace(key: string): bigint {
    return this.unspent(key).reduce((sum, { assets }) => sum + assets.lovelace, 0n);
  }

  /** Emptied ones too. */
  addresses(key: string): string[] {
    return [...(this.byKey.get(key)?.addresses ?? [])];
  }

  /** Oldest first, from that block on. */
  moves(key: string, fromHeight = 0): Move[] {
    const moves = this.byKey.get(key)?.moves ?? [];
    return moves.slice(moves.findLastIndex(({ by }) => by.block.height < fromHeight) + 1);
  }

  /** Those that made or spent an output under any of the keys, oldest first. */
  transactions(keys: Iterable<string>, fromHeight = 0): Confirmed[] {
    const found = new Set<Confirmed>();
    for (const key of keys) for (const { by } of this.moves(key, fromHeight)) found.add(by);
    return [...found].sort(inChainOrder);
  }

  private of({ text, payment, stakeAddress }: Address): Holding[] {
    return [...new Set([text, payment?.hash ?? text, stakeAddress ?? text])].map((key) => {
      const holding = this.byKey.get(key) ?? { unspent: new Set(), addresses: new Set(), moves: [] };
      this.byKey.set(key, holding);
      return holding;
    });
  }
}
