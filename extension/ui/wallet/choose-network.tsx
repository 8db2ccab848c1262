import type { NetworkChoice, NetworkView, Replaced } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { BackendFields, DEVNET_URLS } from "../backend/backend-fields.tsx";
import { ConnectionTest } from "../backend/connection-test.tsx";
import { useNetworkCheck } from "../backend/network-check.ts";
import { ReplaceServer } from "../backend/replace-server.tsx";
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
  /** Those that the wallet has. The user is asked before the server of one is replaced. */
  networks?: NetworkView[];
  onBack: () => void;
  /** It is called once the server has been tried, and not if the user has left by then. */
  onChoose: (network: NetworkChoice, keepsFormer: boolean) => Promise<unknown>;
  /** Goes above the form. */
  children?: ComponentChildren;
}

export function ChooseNetwork({ submit, networks, onBack, onChoose, children }: ChooseNetworkProps): VNode {
  const [choice, setChoice] = useState<NetworkChoice>();
  const [rival, setRival] = useState<{ network: NetworkView; choice: NetworkChoice; isSameChain: boolean }>();
  const { checkThen, unreached } = useNetworkCheck();
  const pick = (chain: Chain): void =>
    setChoice(
      chain === "custom" ? { chain, service: "blockfrost", url: DEVNET_URLS.blockfrost } : { chain, service: "koios" },
    );

  function saveOrAsk(checked: NetworkChoice, replaces?: Replaced): unknown {
    const network = networks?.find(({ id }) => id === replaces?.network);
    if (!replaces || !network) return onChoose(checked, false);
    return setRival({ network, choice: checked, isSameChain: replaces.isSameChain });
  }

  if (rival) {
    const replace = (keepsFormer: boolean): unknown => onChoose(rival.choice, keepsFormer);
    return <ReplaceServer {...rival} onBack={() => setRival(undefined)} onReplace={replace} />;
  }
  return (
    <FormScreen
      title="Choose a network"
      submit={submit}
      disabled={!choice}
      onBack={onBack}
      onSubmit={() => choice && checkThen(choice, saveOrAsk)}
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
