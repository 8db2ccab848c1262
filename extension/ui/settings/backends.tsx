import type { NetworkChoice, NetworkView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BackendFields, chainOf, choiceOf } from "../backend/backend-fields.tsx";
import { ConnectionTest, useSaving } from "../backend/connection-test.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";

interface BackendPageProps {
  network: NetworkView;
  onBack: () => void;
}

export function ChangeBackend({ network, onBack }: BackendPageProps): VNode {
  const [choice, setChoice] = useState(() => choiceOf(network, network));
  const [save, unreached] = useSaving((network) => ask({ type: "setNetwork", network }).then(onBack));
  return (
    <FormScreen
      title="Change the backend"
      submit="Save"
      network={network}
      onBack={onBack}
      onSubmit={() => save(choice)}
    >
      <p>
        Loupe reads {network.name} through this service. A token from koios.rest or a project id from blockfrost.io
        comes with a daily quota of its own.
      </p>
      <BackendFields choice={choice} isChange onChange={setChoice} />
      <ConnectionTest choice={choice} wasUnreached={unreached === choice} />
    </FormScreen>
  );
}

export function SecondBackend({ network, onBack }: BackendPageProps): VNode {
  const saved = network.secondBackend;
  const other = network.service === "koios" ? "blockfrost" : "koios";
  const [choice, setChoice] = useState<NetworkChoice>(() =>
    saved ? choiceOf(network, saved) : { chain: chainOf(network), service: other },
  );
  const set = (backend?: NetworkChoice): Promise<void> =>
    ask({ type: "setSecondBackend", network: network.id, backend }).then(onBack);
  const [save, unreached] = useSaving(set);
  const removing = useAction();
  const remove = saved && <Button onClick={() => removing.run(set)}>Remove it</Button>;
  return (
    <FormScreen
      title="Second backend"
      submit="Save"
      network={network}
      footer={remove}
      onBack={onBack}
      onSubmit={() => save(choice)}
    >
      <p>Loupe reads {network.name} through this service while the first one is down or has used up its quota.</p>
      <BackendFields choice={choice} isChange={saved !== undefined} onChange={setChoice} />
      <ConnectionTest choice={choice} wasUnreached={unreached === choice} />
      <Failure error={removing.error} />
    </FormScreen>
  );
}
