import type { NetworkChoice } from "#background";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { type Option, Radios, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";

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
        <>
          <Backend choice={choice} onChange={setChoice} />
          {/* The key drops a result as soon as it is about another choice. */}
          <ConnectionTest key={JSON.stringify(choice)} choice={choice} />
        </>
      ) : (
        <p class="muted">Loupe contacts nothing until you have chosen.</p>
      )}
    </FormScreen>
  );
}

function Backend({ choice, onChange }: { choice: NetworkChoice; onChange: (choice: NetworkChoice) => void }): VNode {
  const { chain, service, url, token } = choice;
  const tokenIsOptional = url !== undefined || chain === "custom" || service === "koios";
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
      <TextField
        label={chain === "custom" ? "URL" : "URL of your own server (optional)"}
        optional={chain !== "custom"}
        value={url ?? ""}
        onChange={(typed) => onChange({ ...choice, url: typed || undefined })}
      />
      <small>The service sees your addresses, but never your keys.</small>
    </>
  );
}

function ConnectionTest({ choice }: { choice: NetworkChoice }): VNode {
  const action = useAction();
  const [answer, setAnswer] = useState<string>();
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (answer ?? action.error) result.current?.scrollIntoView({ block: "nearest" });
  }, [answer, action.error]);

  async function test(): Promise<void> {
    setAnswer(undefined);
    setAnswer(await ask({ type: "testNetwork", network: choice }));
  }

  return (
    <div class="stack" ref={result}>
      <Button busy={action.busy} onClick={() => action.run(test)}>
        Test the connection
      </Button>
      <Failure error={action.error} />
      {answer && <Notice role="status">{answer}</Notice>}
    </div>
  );
}
