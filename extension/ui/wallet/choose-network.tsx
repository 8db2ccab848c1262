import type { NetworkChoice } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Option, Radios, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

type Chain = NetworkChoice["chain"];
type Service = NetworkChoice["service"];

const CHAINS: Option<Chain>[] = [
  { id: "mainnet", name: "Mainnet", hint: "Real ADA" },
  { id: "preprod", name: "Preprod", hint: "Test network" },
  { id: "preview", name: "Preview", hint: "Test network" },
  { id: "custom", name: "Local devnet or custom URL" },
];
export const SERVICE_NAMES: Record<Service, string> = { koios: "Koios", blockfrost: "Blockfrost" };
const SERVICES = (["koios", "blockfrost"] as const).map((id) => ({ id, name: SERVICE_NAMES[id] }));
const TOKEN_NAMES: Record<Service, string> = { koios: "Token", blockfrost: "Project id" };
const DEVNET_URLS: Record<Service, string> = {
  blockfrost: "http://127.0.0.1:8042/api/v0",
  koios: "http://127.0.0.1:8042/api/v1",
};

interface ChooseNetworkProps {
  submit: string;
  onBack: () => void;
  onChoose: (network: NetworkChoice) => Promise<unknown>;
}

export function ChooseNetwork({ submit, onBack, onChoose }: ChooseNetworkProps): VNode {
  const [choice, setChoice] = useState<NetworkChoice>();
  const pick = (chain: Chain): void =>
    setChoice(
      chain === "custom" ? { chain, service: "blockfrost", url: DEVNET_URLS.blockfrost } : { chain, service: "koios" },
    );

  return (
    <FormScreen
      title="Choose a network"
      submit={submit}
      disabled={!choice}
      onBack={onBack}
      onSubmit={() => choice && onChoose(choice)}
    >
      <Radios label="Network" options={CHAINS} value={choice?.chain} onChange={pick} />
      {choice ? (
        <Backend choice={choice} onChange={setChoice} />
      ) : (
        <p class="muted">Loupe contacts nothing until you have chosen.</p>
      )}
    </FormScreen>
  );
}

function Backend({ choice, onChange }: { choice: NetworkChoice; onChange: (choice: NetworkChoice) => void }): VNode {
  const { chain, service, url, token } = choice;
  const tokenIsOptional = chain === "custom" || service === "koios";
  // The token is dropped, so that one service's key is never sent to another.
  const changeService = (next: Service): void =>
    onChange({ chain, service: next, url: url === DEVNET_URLS[service] ? DEVNET_URLS[next] : url });

  return (
    <>
      <div class="row">
        <Select label="Service" options={SERVICES} value={service} onChange={changeService} />
        <TextField
          kind="password"
          label={`${TOKEN_NAMES[service]}${tokenIsOptional ? " (optional)" : ""}`}
          optional={tokenIsOptional}
          value={token ?? ""}
          onChange={(typed) => onChange({ ...choice, token: typed || undefined })}
        />
      </div>
      {chain === "custom" && (
        <TextField label="URL" value={url ?? ""} onChange={(typed) => onChange({ ...choice, url: typed })} />
      )}
      <small>The service sees your addresses, but never your keys.</small>
    </>
  );
}
