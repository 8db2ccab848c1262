import type { AccountView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Disclosure } from "../components/fields.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { useLoad } from "../hooks.ts";
import type { PageProps } from "./page.tsx";

export function PublicKey({ account, ...page }: PageProps & { account: AccountView }): VNode {
  const key = useLoad(() => ask({ type: "publicKey", account: account.id }));
  return (
    <Screen {...page} account={account} title="The account's public key">
      <Notice severity="caution">
        Whoever has this key sees all of the account's addresses, its balance and its history, past and future. That
        cannot be taken back. They cannot spend or sign with it.
      </Notice>
      <p>Use it to watch the account in another wallet, or in Loupe on another computer.</p>
      {key.value ? (
        <>
          <Copyable what="public key" text={key.value.acctXvk} />
          <Disclosure title="Other forms of the same key">
            <Section title="As xpub">
              <Copyable what="public key as xpub" text={key.value.xpub} />
            </Section>
            <Section title="As hexadecimal digits">
              <Copyable what="public key as digits" text={key.value.hex} />
            </Section>
          </Disclosure>
        </>
      ) : (
        <Loading of={key}>Reading the key…</Loading>
      )}
    </Screen>
  );
}
