import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { AllowHosts } from "../backend/allow-hosts.tsx";
import { ask } from "../background.ts";
import { Points } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import type { PageProps } from "../settings/page.tsx";
import { isHead, Networks } from "./networks.ts";

export function AddHead({ network, onBack }: PageProps): VNode {
  const parents = useContext(Networks).filter((each) => !isHead(each));
  const [isTrusted, setTrusted] = useState(false);
  const [name, setName] = useState("");
  const [url, setUrl] = useState("");
  const [parent, setParent] = useState(network?.parent ?? network?.id ?? "");
  const [refusedUrl, setRefusedUrl] = useState<string>();
  const add = (): unknown =>
    ask({ type: "addHead", name, url, parent }).then(onBack, (error: unknown) => {
      setRefusedUrl(url);
      throw error;
    });

  if (!isTrusted) return <Trust onBack={onBack} onAccept={() => setTrusted(true)} />;
  return (
    <FormScreen
      title="Add a Hydra head"
      network={parents.find(({ id }) => id === parent)}
      submit="Add the head"
      onBack={() => setTrusted(false)}
      onSubmit={add}
    >
      <TextField name="name" label="Name" value={name} onChange={setName} />
      <TextField
        name="url"
        label="URL of its node"
        hint="The node's API, such as http://127.0.0.1:4001"
        value={url}
        onChange={setUrl}
      />
      {refusedUrl === url && <AllowHosts urls={[url]} scrollsIntoView />}
      <Select
        name="parent"
        label="Parent network"
        hint="The chain that the head was opened on. Loupe cannot check this, and it needs the right one to protect your funds there."
        options={parents}
        value={parent}
        onChange={setParent}
      />
    </FormScreen>
  );
}

function Trust({ onBack, onAccept }: { onBack: () => void; onAccept: () => void }): VNode {
  const [understood, setUnderstood] = useState(false);
  return (
    <FormScreen
      title="Before you add a head"
      submit="Continue"
      disabled={!understood}
      onBack={onBack}
      onSubmit={onAccept}
    >
      <p>A Hydra head is a fast ledger beside the chain, run by a few operators.</p>
      <Notice severity="caution">
        Unless you run one of its nodes, the operators together can take or freeze all that you have in it.
      </Notice>
      <Points
        points={[
          ["warning", "Any one operator can stall the head"],
          [
            "eye",
            "The node sees your addresses and says what your balance is. Loupe cannot verify what you spend there",
          ],
          ["warning", "Anyone who reaches the node's URL can close the head"],
          ["info", "Loupe has not been tried with a real Hydra node"],
        ]}
      />
      <Checkbox label="I trust its operators with what I move in" value={understood} onChange={setUnderstood} />
    </FormScreen>
  );
}
