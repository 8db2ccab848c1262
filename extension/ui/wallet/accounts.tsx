import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";
import { counted } from "../words.ts";

export function Accounts({ wallet }: { wallet: WalletStatus }): VNode {
  const [adding, finding] = [useAction(), useAction()];
  const [typed, setTyped] = useState("");
  const [found, setFound] = useState<number>();

  async function add(): Promise<void> {
    const digits = typed.trim();
    if (!/^\d{0,15}$/.test(digits)) throw new Error("An account's number is a whole number, counted from 1.");
    await ask({ type: "addAccount", number: digits ? Number(digits) : undefined });
    setTyped("");
  }

  async function find(): Promise<void> {
    setFound(undefined);
    const after = await ask({ type: "findAccounts" });
    setFound((after.wallet?.accounts.length ?? 0) - wallet.accounts.length);
  }

  return (
    <Section title="Accounts">
      <p>{wallet.accounts.map(({ name }) => name).join(", ")}</p>
      <TextField label="Account number (optional)" optional value={typed} onChange={setTyped} />
      <Failure error={adding.error} />
      <Button busy={adding.busy} onClick={() => adding.run(add)}>
        Add an account
      </Button>
      <Button busy={finding.busy} onClick={() => finding.run(find)}>
        Look for used accounts
      </Button>
      <Failure error={finding.error} />
      {found !== undefined && (
        <Notice>Found {found > 0 ? counted(found, "more account") : "no other used account"}.</Notice>
      )}
    </Section>
  );
}
