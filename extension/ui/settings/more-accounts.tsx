import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { Disclosure, TextField } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";
import { counted } from "../words.ts";

/** Adds accounts to the wallet in view. */
export function MoreAccounts({ wallet }: { wallet: WalletStatus }): VNode {
  const [adding, numbering, finding] = [useAction(), useAction(), useAction()];
  const [typed, setTyped] = useState("");
  const [found, setFound] = useState<number>();

  async function addByNumber(): Promise<void> {
    const digits = typed.trim();
    if (!/^\d{1,15}$/.test(digits)) throw new Error("An account's number is a whole number, counted from 1.");
    await ask({ type: "addAccount", number: Number(digits) });
    setTyped("");
  }

  async function find(): Promise<void> {
    setFound(undefined);
    const after = await ask({ type: "findAccounts" });
    setFound((after.wallet?.accounts.length ?? 0) - wallet.accounts.length);
  }

  return (
    <>
      <Button busy={adding.busy} onClick={() => adding.run(() => ask({ type: "addAccount" }))}>
        Add an account
      </Button>
      <Failure {...adding} />
      <Disclosure title="An account is missing">
        <Button busy={finding.busy} onClick={() => finding.run(find)}>
          Look for used accounts
        </Button>
        <Trouble of={finding} />
        {found !== undefined && (
          <Notice role="status">Found {found > 0 ? counted(found, "more account") : "no other used account"}.</Notice>
        )}
        <form
          class="stack"
          onSubmit={(event) => {
            event.preventDefault();
            void numbering.run(addByNumber);
          }}
        >
          <TextField
            label="Account number"
            hint="Counted from 1: account 1 is what some wallets call index 0."
            error={numbering.error}
            inputMode="numeric"
            value={typed}
            onChange={setTyped}
          />
          <Button busy={numbering.busy}>Add by number</Button>
        </form>
      </Disclosure>
    </>
  );
}
