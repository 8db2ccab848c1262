import type { SiteView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Points } from "../components/data.tsx";
import { Empty, Failure, Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { useAction } from "../hooks.ts";
import { AccountPicker, type Picked } from "./account-picker.tsx";

export function Sites({ wallet }: { wallet: WalletStatus }): VNode {
  if (wallet.sites.length === 0)
    return (
      <Empty icon="sites" title="No site is connected">
        Choose Loupe in a dApp to connect it.
      </Empty>
    );
  return (
    <>
      <p class="muted">Each sees one account, and must ask you for every signature.</p>
      {wallet.sites.map((site) => (
        <Site key={`${site.origin} ${site.account} ${site.network}`} site={site} wallet={wallet} />
      ))}
    </>
  );
}

function Site({ site, wallet }: { site: SiteView; wallet: WalletStatus }): VNode {
  const { origin } = site;
  // Moving shows the site another account, so browsing the list must not do it.
  const [picked, setPicked] = useState<Picked>();
  const target = picked && (picked.account !== site.account || picked.network !== site.network) && picked;
  const action = useAction();
  // A site keeps an account that has been hidden since.
  const hidden = wallet.hiddenAccounts.filter(({ id }) => id === site.account);
  const accounts = [...wallet.accounts, ...hidden.map((account) => ({ ...account, name: `${account.name} (hidden)` }))];
  return (
    <section class="card stack" aria-label={origin}>
      <div class="site-head">
        <span class="disc">
          <Icon name="sites" />
        </span>
        <h2 class="origin">{origin}</h2>
      </div>
      <AccountPicker wallet={{ ...wallet, accounts }} picked={picked ?? site} onPick={setPicked} />
      <Points points={[["eye", "Sees its addresses, balance, tokens and staking, and so its history."]]} />
      {site.sharesAccountKey && (
        <Notice severity="caution">
          It has this account's public key, so it can follow every address, even after you disconnect it.
        </Notice>
      )}
      <Failure {...action} />
      <div class="row">
        <Button onClick={() => action.run(() => ask({ type: "revokeSite", origin }))}>Disconnect</Button>
        {target && (
          <Button look="primary" onClick={() => action.run(() => ask({ type: "moveSite", origin, ...target }))}>
            Move
          </Button>
        )}
      </div>
    </section>
  );
}
