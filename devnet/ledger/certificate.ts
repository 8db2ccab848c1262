import { drepIdOf, poolIdOf, readCredential, stakeAddressOf } from "./address.ts";
import { Major, type Item } from "./cbor.ts";
import { parameters } from "./parameters.ts";

/** Where a document lies, and its hash. */
export interface Anchor {
  url: string;
  hash: string;
}

export const readAnchor = (item: Item): Anchor | undefined =>
  item.major === Major.array ? { url: item.at(0).text, hash: item.at(1).hex } : undefined;

/** One step of a certificate. Those that register and delegate at once have several. */
export type Step =
  | { kind: "register"; account: string; deposit: bigint }
  | { kind: "deregister"; account: string }
  | { kind: "delegateStake"; account: string; pool: string }
  | { kind: "delegateVote"; account: string; drep: string }
  | { kind: "registerPool"; pool: string; certificate: Buffer }
  | { kind: "retirePool"; pool: string; epoch: number }
  | { kind: "registerDrep"; drep: string; deposit: bigint; anchor?: Anchor }
  | { kind: "retireDrep"; drep: string }
  | { kind: "updateDrep"; drep: string; anchor?: Anchor };

export const STANDING_DREPS = ["drep_always_abstain", "drep_always_no_confidence"];

const readDrep = (item: Item): string => STANDING_DREPS[Number(item.at(0).int) - 2] ?? drepIdOf(readCredential(item));

export function readCertificate(item: Item): Step[] {
  const account = (): string => stakeAddressOf(readCredential(item.at(1)));
  const pool = (index: number): string => poolIdOf(item.at(index).hex);
  const register = (deposit: bigint): Step => ({ kind: "register", account: account(), deposit });
  const stake = (): Step => ({ kind: "delegateStake", account: account(), pool: pool(2) });
  const vote = (index: number): Step => ({ kind: "delegateVote", account: account(), drep: readDrep(item.at(index)) });

  switch (Number(item.at(0).int)) {
    case 0:
      return [register(BigInt(parameters.stakeAddressDeposit))];
    case 1:
    case 8:
      return [{ kind: "deregister", account: account() }];
    case 2:
      return [stake()];
    case 3:
      return [{ kind: "registerPool", pool: pool(1), certificate: item.raw }];
    case 4:
      return [{ kind: "retirePool", pool: pool(1), epoch: Number(item.at(2).int) }];
    case 7:
      return [register(item.at(2).int)];
    case 9:
      return [vote(2)];
    case 10:
      return [stake(), vote(3)];
    case 11:
      return [register(item.at(3).int), stake()];
    case 12:
      return [register(item.at(3).int), vote(2)];
    case 13:
      return [register(item.at(4).int), stake(), vote(3)];
    // The devnet has no committee to keep track of.
    case 14:
    case 15:
      return [];
    case 16:
      return [
        { kind: "registerDrep", drep: readDrep(item.at(1)), deposit: item.at(2).int, anchor: readAnchor(item.at(3)) },
      ];
    case 17:
      return [{ kind: "retireDrep", drep: readDrep(item.at(1)) }];
    case 18:
      return [{ kind: "updateDrep", drep: readDrep(item.at(1)), anchor: readAnchor(item.at(2)) }];
    default:
      throw new Error(`Unknown certificate type ${item.at(0).int}`);
  }
}
