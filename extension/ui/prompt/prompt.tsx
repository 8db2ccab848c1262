import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { PromptWelcome } from "../first-run/welcome.tsx";
import { useLoad, useStorageChanges } from "../hooks.ts";
import { Unlock } from "../wallet/unlock.tsx";
import { AccountKeyQuestion, ConnectQuestion } from "./access.tsx";
import { askForView } from "./early.ts";
import { MessageQuestion } from "./message.tsx";
import { Asker, DeclineButton } from "./question.tsx";
import { TransactionsQuestion } from "./transactions.tsx";

/** A site's request, behind whatever must come first: making a wallet, or unlocking it. */
export function Prompt({ id, wallet }: { id: string; wallet?: WalletStatus }): VNode {
  const view = useLoad(() => askForView(id));
  useStorageChanges(view.reload);

  if (view.value && !wallet) return <PromptWelcome origin={view.value.origin} decline={<DeclineButton id={id} />} />;
  if (!view.value?.account) {
    return (
      <Screen>
        <Loading of={view}>Opening the request…</Loading>
      </Screen>
    );
  }

  const request = { ...view.value, id };
  const { subject } = request;
  if (!wallet?.unlocked) {
    return (
      <Unlock
        title="Unlock to see the request"
        account={request.account}
        network={request.network}
        footer={<DeclineButton id={id} />}
      >
        <Asker request={request} />
      </Unlock>
    );
  }
  switch (subject.kind) {
    case "connect":
      return <ConnectQuestion request={request} wallet={wallet} />;
    case "accountKey":
      return <AccountKeyQuestion request={request} />;
    case "message":
      return <MessageQuestion request={request} message={subject} />;
    case "transactions":
      return <TransactionsQuestion request={request} count={subject.count} />;
  }
}
