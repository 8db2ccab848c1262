import type { NetworkChoice, NetworkView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BackendFields, chainOf, choiceOf } from "../backend/backend-fields.tsx";
import { ConnectionTest } from "../backend/connection-test.tsx";
import { useNetworkCheck } from "../backend/network-check.ts";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";

interface BackendPageProps {
  network: NetworkView;
  onBack: () => void;
}

/** Edits a network: its first server, with its token, and its name. */
export function ChangeBackend({ network, onBack }: BackendPageProps): VNode {
  const [saved] = useState(() => choiceOf(network, network));
  const [choice, setChoice] = useState(saved);
  const [name, setName] = useState(network.name);
  const { checkThen, unreached } = useNetworkCheck();
  const save = (backend?: NetworkChoice): unknown =>
    ask({ type: "editNetwork", id: network.id, name, backend }).then(onBack);
  return (
    <FormScreen
      title="Edit this network"
      submit="Save"
      network={network}
      onBack={onBack}
      // A new name needs no server, so it can be saved offline.
      onSubmit={() => (choice === saved ? save() : checkThen(choice, save))}
    >
      <p>
        Its connected sites and Hydra heads stay, and use the server that you save here. That must be on the same
        network. A token from koios.rest or a project id from blockfrost.io comes with a daily quota of its own.
      </p>
      <BackendFields choice={choice} saved={saved} onChange={setChoice} />
      <TextField
        name="name"
        label="Name"
        hint="Only you see it. Leave it empty for the usual one."
        optional
        value={name}
        onChange={setName}
      />
      <ConnectionTest choice={choice} wasUnreached={unreached === choice} />
    </FormScreen>
  );
}

export function SecondBackend({ network, onBack }: BackendPageProps): VNode {
  const saved = network.secondBackend && choiceOf(network, network.secondBackend);
  const other = network.service === "koios" ? "blockfrost" : "koios";
  const [choice, setChoice] = useState<NetworkChoice>(saved ?? { chain: chainOf(network), service: other });
  const set = (backend?: NetworkChoice): Promise<void> =>
    ask({ type: "setSecondBackend", network: network.id, backend }).then(onBack);
  const { checkThen, unreached } = useNetworkCheck();
  const removing = useAction();
  const remove = saved && <Button onClick={() => removing.run(set)}>Remove it</Button>;
  return (
    <FormScreen
      title="Second backend"
      submit="Save"
      network={network}
      footer={remove}
      onBack={onBack}
      onSubmit={() => checkThen(choice, set)}
    >
      <p>Loupe reads {network.name} through this service while the first one is down or has used up its quota.</p>
      <BackendFields choice={choice} saved={saved} onChange={setChoice} />
      <ConnectionTest choice={choice} wasUnreached={unreached === choice} />
      <Failure {...removing} />
    </FormScreen>
  );
}
