import type { NetworkChoice, NetworkView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Notice } from "../components/feedback.tsx";
import { type Option, Radios } from "../components/fields.tsx";
import { List } from "../components/list.tsx";
import { FormScreen } from "../components/screen.tsx";
import { choiceOf } from "./backend-fields.tsx";
import { ServerRow } from "./server-row.tsx";

type Fate = "keep" | "forget";

interface ReplaceServerProps {
  network: NetworkView;
  choice: NetworkChoice;
  isSameChain: boolean;
  onBack: () => void;
  onReplace: (keepsFormer: boolean) => unknown;
}

/** Asked where a new server is for a network that has one. */
export function ReplaceServer({ network, choice, isSameChain, onBack, onReplace }: ReplaceServerProps): VNode {
  const { name, secondBackend, hasToken } = network;
  const present = choiceOf(network, network);
  const isSameServer = choice.url === network.url || (choice.url === present.url && choice.service === present.service);
  const canKeep = isSameChain && !isSameServer;
  const [fate, setFate] = useState<Fate>(canKeep && !secondBackend ? "keep" : "forget");
  const fates: Option<Fate>[] = [
    { id: "keep", name: "Keep the present one as the second backend" },
    { id: "forget", name: "Forget the present one" },
  ];
  return (
    <FormScreen
      title="Replace this network's server?"
      submit="Use the new server"
      network={network}
      onBack={onBack}
      onSubmit={() => onReplace(fate === "keep")}
    >
      <p>
        <bdi>{name}</bdi> has a server already. Its sites and heads will use the new one.
      </p>
      <List>
        <ServerRow title="Present" server={network} />
        <ServerRow title="New" server={{ ...choice, hasToken: choice.token !== undefined }} />
      </List>
      {canKeep && <Radios label="The present server" options={fates} value={fate} onChange={setFate} />}
      {fate === "keep" && secondBackend && (
        <Notice severity="caution">
          It takes the place of today's second backend, <code>{secondBackend.url}</code>.
        </Notice>
      )}
      {fate === "forget" && hasToken && <Notice severity="caution">Its token or project id is erased.</Notice>}
      {!isSameChain && (
        <Notice severity="caution">
          The new server is on another chain that has the same number. Loupe forgets what it read from the present one,
          and any second backend.
        </Notice>
      )}
    </FormScreen>
  );
}
