import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { type Option, Radios, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import type { PageProps } from "./page.tsx";

type Kind = "account" | "address";

const KINDS: Option<Kind>[] = [
  { id: "account", name: "A whole account", hint: "By its public key" },
  { id: "address", name: "One address" },
];

const WORDS: Record<Kind, { label: string; hint: string; what: string }> = {
  account: {
    label: "Account public key",
    hint: "It begins with acct_xvk or xpub, or is 128 hexadecimal digits.",
    what: "You can see its balance, addresses and history.",
  },
  address: {
    label: "Address",
    hint: "It begins with addr.",
    what: "You can see the balance and history of the key behind it, and the staking of the stake address that it names. A wallet usually has other addresses too, which are left out.",
  },
};

export function WatchAccount({ name, onDone, ...page }: PageProps & { name: string; onDone: () => void }): VNode {
  const [kind, setKind] = useState<Kind>("account");
  const [text, setText] = useState("");
  const { label, hint, what } = WORDS[kind];

  async function watch(): Promise<void> {
    await ask(
      kind === "address" ? { type: "watchAddress", name, address: text } : { type: "addWatchOnly", name, key: text },
    );
    onDone();
  }

  function enter(typed: string): void {
    setText(typed);
    if (/^\s*(addr|stake)/i.test(typed)) setKind("address");
  }

  return (
    <FormScreen {...page} title="Watch an account or an address" submit="Watch it" onSubmit={watch}>
      <Radios label="What to watch" options={KINDS} value={kind} onChange={setKind} />
      <TextField name="key" kind="lines" label={label} hint={hint} value={text} onChange={enter} />
      <Notice>{what} Loupe cannot sign for it.</Notice>
    </FormScreen>
  );
}
