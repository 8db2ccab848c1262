// The browser's permission to reach a host. A server that allows other origins needs none, so none is asked for early.
import type { NetworkChoice, NetworkView } from "#background";

/** With no port, which Firefox's patterns cannot have. */
export function patternOf(url: string): string | undefined {
  if (!URL.canParse(url)) return undefined;
  const { protocol, hostname } = new URL(url);
  // A node may be named by its WebSocket's URL.
  return /^(http|ws)s?:$/.test(protocol) ? `${protocol.replace("ws", "http")}//${hostname}/*` : undefined;
}

const hostedPatterns = (): string[] => chrome.runtime.getManifest().host_permissions ?? [];

export const isHosted = (url: string): boolean => hostedPatterns().includes(patternOf(url) ?? "");

export function urlsOfNetwork(network?: NetworkView): string[] {
  return [network?.url, network?.submitUrl, network?.secondBackend?.url].filter((url) => url !== undefined);
}

/** The manifest names each service's host for mainnet first, and Koios's has no "mainnet" in it. */
export function urlOfChoice({ chain, service, url }: NetworkChoice): string | undefined {
  const hosted = hostedPatterns().filter((pattern) => pattern.includes(service));
  return url ?? hosted.find((pattern) => pattern.includes(chain)) ?? hosted[0];
}
