import type { NetworkChoice } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { BackendFields, DEVNET_URLS } from "../backend/backend-fields.tsx";
import { ConnectionTest, useSaving } from "../backend/connection-test.tsx";
import { type Option, Radios } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";

type Chain = NetworkChoice["chain"];

const CHAINS: Option<Chain>[] = [
  { id: "mainnet", name: "Mainnet", hint: "Real ADA" },
  { id: "preprod", name: "Preprod", hint: "Test network" },
  { id: "preview", name: "Preview", hint: "Test network" },
  { id: "custom", name: "Local devnet or custom URL" },
];

interface ChooseNetworkProps {
  submit: string;
  onBack: () => void;
  onChoose: (network: NetworkChoice) => Promise<unknown>;
  children?: ComponentChildren;
}

export function ChooseNetwork({ submit, onBack, onChoose, children }: ChooseNetworkProps): VNode {
  const [choice, setChoice] = useState<NetworkChoice>();
  const [save, unreached] = useSaving(onChoose);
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
      onSubmit={() => choice && save(choice)}
    >
      {children}
      <Radios label="Network" options={CHAINS} value={choice?.chain} onChange={pick} />
      {choice ? (
        <>
          <BackendFields choice={choice} onChange={setChoice} />
          <ConnectionTest choice={choice} wasUnreached={unreached === choice} />
        </>
      ) : (
        <p class="muted">Loupe contacts nothing until you have chosen.</p>
      )}
    </FormScreen>
  );
}
