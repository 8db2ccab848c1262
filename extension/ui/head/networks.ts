// A head's name is the user's own, and can read like a chain's, so it is never shown alone.
import type { NetworkView, WalletStatus } from "#background";
import { createContext } from "preact";
import { useContext } from "preact/hooks";

export const Networks = createContext<NetworkView[]>([]);

export const isHead = (network?: NetworkView): boolean => network?.parent !== undefined;

export const networkInView = ({ networks, network }: WalletStatus): NetworkView | undefined =>
  networks.find(({ id }) => id === network);

/** The name of the chain that a head is on, or of the network itself if it is no head. */
export function useChainName(network?: NetworkView): string {
  const networks = useContext(Networks);
  if (!isHead(network)) return network?.name ?? "";
  return networks.find(({ id }) => id === network?.parent)?.name ?? "its parent network";
}

export const listedName = (network: NetworkView): string => (isHead(network) ? `Head: ${network.name}` : network.name);
