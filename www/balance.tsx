import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { formatAda } from "./ada.ts";
import { decodeValue } from "./decode.ts";
import { OutcomeView, useOutcome } from "./outcome.tsx";
import { api, connection, reconnect } from "./wallet.ts";

/** Reads it again whenever the connection changes, and whenever `turn` does. */
export function Balance({ turn }: { turn: number }): JSX.Element {
  const [isConnected, setIsConnected] = useState(false);
  const [outcome, follow] = useOutcome();
  const refresh = (): void => void follow(async () => ({ shown: decodeValue(await api().getBalance()).lovelace }));
  useEffect(() => {
    function onChange(event: Event): void {
      const { detail: isConnectedNow } = event as CustomEvent<boolean>;
      setIsConnected(isConnectedNow);
      if (isConnectedNow) refresh();
    }
    connection.addEventListener("change", onChange);
    void reconnect();
    return () => connection.removeEventListener("change", onChange);
  }, []);
  useEffect(() => void (turn > 0 && refresh()), [turn]);

  const lovelace = isConnected && outcome?.state === "ok" ? String(outcome.shown) : undefined;
  const failure = outcome?.state === "ok" ? undefined : outcome;
  return (
    <div class="balance">
      <strong id="balance" data-lovelace={lovelace}>
        {lovelace ? formatAda(lovelace) : isConnected ? "– ADA" : "Not connected"}
      </strong>
      <button id="refresh-balance" onClick={refresh}>
        Refresh balance
      </button>
      <OutcomeView id="refresh-balance" outcome={lovelace ? { state: "ok", shown: `${lovelace} lovelace` } : failure} />
    </div>
  );
}
