import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { Failure } from "../components/feedback.tsx";
import { Select } from "../components/fields.tsx";
import { listedName } from "../head/networks.ts";
import { useAction } from "../hooks.ts";

export interface Picked {
  account: string;
  network: string;
}

interface AccountPickerProps {
  wallet: WalletStatus;
  picked: Picked;
  onPick: (picked: Picked) => unknown;
}

/** One account on one network: what the wallet shows, or what a site is connected to. */
export function AccountPicker({ wallet, picked: { account, network }, onPick }: AccountPickerProps): VNode {
  const action = useAction();
  const pick = (change: Partial<Picked>): unknown => action.run(() => onPick({ account, network, ...change }));
  const networks = wallet.networks.map((each) => ({ id: each.id, name: listedName(each) }));
  return (
    <>
      <div class="account-picker">
        <Select label="Account" options={wallet.accounts} value={account} onChange={(id) => pick({ account: id })} />
        <Select label="Network" options={networks} value={network} onChange={(id) => pick({ network: id })} />
      </div>
      <Failure {...action} />
    </>
  );
}
