import type { WalletView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Card } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Checkbox, TextField } from "../components/fields.tsx";
import { Loading } from "../components/loading.tsx";
import { FormScreen } from "../components/screen.tsx";
import { atField } from "../first-run/at-field.ts";
import { useLoad } from "../hooks.ts";
import { AtStake } from "./at-stake.tsx";
import type { PageProps } from "./page.tsx";

export function RemoveWallet({ held, isLast, ...page }: PageProps & { held: WalletView; isLast: boolean }): VNode {
  const [password, setPassword] = useState("");
  const [understood, setUnderstood] = useState(held.isWatchOnly);
  const setAside = useLoad(() => ask({ type: "countSetAside" }));
  const atStake = useLoad(() => ask({ type: "accountsAtStake", wallet: held.id }));
  const remove = (): unknown =>
    atField("password", ask({ type: "removeWallet", id: held.id, password })).then(page.onBack);

  return (
    <div class="destructive">
      <FormScreen
        {...page}
        account={atStake.value?.[0]?.account}
        title="Remove this wallet?"
        submit="Remove the wallet"
        disabled={!understood}
        onSubmit={remove}
      >
        {held.isWatchOnly ? (
          <Notice>Loupe stops watching “{held.name}”. Its funds are not touched.</Notice>
        ) : (
          <Notice severity="danger">
            This erases the keys of “{held.name}” from Loupe. Only its recovery phrase (and passphrase, if it has one)
            or a backup brings it back. Without them, all that is in it is lost for good.
          </Notice>
        )}
        <Card title={held.name}>
          {atStake.value ? (
            <AtStake accounts={atStake.value} />
          ) : (
            <Loading of={atStake}>Reading what it holds…</Loading>
          )}
        </Card>
        <p class="muted">
          Sites that use it are disconnected.
          {isLast && " It is your last wallet, so your contacts and settings are erased too."}
          {!held.isWatchOnly &&
            Boolean(setAside.value) &&
            " What was set aside after a forgotten password stays, and may hold these keys too. Settings can erase that."}
        </p>
        {!held.isWatchOnly && (
          <Checkbox label="I have its phrase or a backup" value={understood} onChange={setUnderstood} />
        )}
        <TextField kind="password" name="password" label="Password" value={password} onChange={setPassword} />
      </FormScreen>
    </div>
  );
}
