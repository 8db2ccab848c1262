// The search for a restored phrase's other accounts. The background keeps its place, and a screen presses it on.
import type { WalletStatus, WalletView } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ProgressBar } from "../backend/progress.tsx";
import { useRefreshWhileVisible } from "../backend/refresh.ts";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { type Problem, problemOf } from "../hooks.ts";
import { counted } from "../words.ts";

export interface AccountSearch extends Problem {
  /** The wallet whose search has not ended. */
  held?: WalletView;
  isRunning: boolean;
  found: number;
  reload: () => void;
  forgetFound: () => void;
}

const countAccounts = (wallet: WalletStatus | undefined, id: string): number =>
  wallet?.accounts.filter((account) => account.wallet === id).length ?? 0;

/** `mayRun` holds it back until the account in view has its balance, which matters more. */
export function useAccountSearch(wallet: WalletStatus, mayRun: boolean): AccountSearch {
  const [problem, setProblem] = useState<Problem>({});
  const [attempt, setAttempt] = useState(0);
  const [found, setFound] = useState(0);
  const [isRunning, setRunning] = useState(false);
  const held = wallet.wallets.find(({ search }) => search);
  const id = mayRun ? held?.id : undefined;

  useEffect(() => {
    let isWanted = true;
    async function search(id: string): Promise<void> {
      for (let before = countAccounts(wallet, id); isWanted;) {
        const after = (await ask({ type: "searchFurther", wallet: id })).wallet;
        const added = countAccounts(after, id) - before;
        if (added > 0) setFound((found) => found + added);
        before += added;
        setProblem({});
        if (!after?.wallets.some((each) => each.id === id && each.search)) return;
      }
    }
    setRunning(id !== undefined);
    if (id === undefined) setProblem({});
    else
      void search(id)
        .catch((error) => isWanted && setProblem(problemOf(error)))
        .finally(() => isWanted && setRunning(false));
    return () => void (isWanted = false);
  }, [id, attempt]);

  const reload = (): void => setAttempt((before) => before + 1);
  useRefreshWhileVisible(() => id !== undefined && !isRunning && reload());
  return { ...problem, held, isRunning, found, reload, forgetFound: () => setFound(0) };
}

export function AccountSearchNotice({ search }: { search: AccountSearch }): VNode {
  const { held, isRunning, found, error } = search;
  const dismiss = <LinkButton onClick={search.forgetFound}>Got it</LinkButton>;
  return (
    <>
      {found > 0 && (
        <Notice role="status" code="found-accounts" more={dismiss}>
          Loupe found {counted(found, "more account")} of your recovery phrase. Switch under Account, above.
        </Notice>
      )}
      {held?.search && (
        <div class="section">
          <Trouble of={{ ...search, busy: isRunning }}>
            Other accounts of “{held.name}” may still be hidden. Loupe keeps trying.
          </Trouble>
          {isRunning || error !== undefined ? (
            <ProgressBar label="Looking for your other accounts" {...held.search} />
          ) : (
            <small>Once it has this balance, Loupe looks for other accounts of “{held.name}”.</small>
          )}
        </div>
      )}
    </>
  );
}
