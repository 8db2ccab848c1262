import type { SiteView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { AccountPicker } from "./account-picker.tsx";

export function Sites({ wallet }: { wallet: WalletStatus }): VNode {
  if (wallet.sites.length === 0)
    return <p class="placeholder">No site is connected. Choose Loupe in a dApp to connect it.</p>;
  return (
    <>
      <p class="muted">Each sees one account's addresses and balance, and must ask you for every signature.</p>
      {wallet.sites.map((site) => (
        <Site key={site.origin} site={site} wallet={wallet} />
      ))}
    </>
  );
}

function Site({ site, wallet }: { site: SiteView; wallet: WalletStatus }): VNode {
  const { origin } = site;
  const revoking = useAction();
  return (
    <section class="card stack" aria-label={origin}>
      <h2 class="origin">{origin}</h2>
      <AccountPicker wallet={wallet} picked={site} onPick={(picked) => ask({ type: "moveSite", origin, ...picked })} />
      {site.sharesAccountKey && <Notice severity="caution">It has this account's public key.</Notice>}
      <Failure error={revoking.error} />
      <Button busy={revoking.busy} onClick={() => revoking.run(() => ask({ type: "revokeSite", origin }))}>
        Disconnect
      </Button>
    </section>
  );
}
