import type { PromptView, TxReview } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { Checkbox } from "../components/fields.tsx";
import { Icon } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { listedName } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { counted } from "../words.ts";

const SETTLE_MS = 700;
const BUSY_BACKGROUND_MS = 1000;
const WORST_FIRST = ["danger", "caution", "info"];

/** How a question that is asked within the wallet is answered, since it has no window to close. */
export interface InlineAnswers {
  onApprove: () => Promise<void>;
  onDecline: () => void;
  /** The name of the button that says no. */
  decline: string;
}

export type SiteRequest = PromptView & { id: string; inline?: InlineAnswers };
export type Warning = Pick<TxReview["warnings"][number], "severity" | "message"> & { code?: string };

interface QuestionProps {
  request: SiteRequest;
  title: string;
  approve: string;
  /** False until all that the user must see is on the screen. */
  ready?: boolean;
  warnings?: Warning[];
  /** Why it is not ready, for beside the buttons. */
  status?: ComponentChildren;
  children: ComponentChildren;
}

/** What every prompt shares: who asks at the top, and the warnings and buttons fixed at the bottom. */
export function Question({
  request,
  title,
  approve,
  ready = true,
  warnings = [],
  status,
  children,
}: QuestionProps): VNode {
  const approving = useAction();
  const [riskAccepted, setRiskAccepted] = useState(false);
  const settled = useSettled(ready);
  const { id, inline } = request;
  const sayYes = inline?.onApprove ?? (() => ask({ type: "answer", id, approve: true }));
  const dangerous = warnings.some(({ severity }) => severity === "danger");

  const footer = (
    <>
      <Warnings warnings={warnings} />
      {status}
      {/* Only once all warnings are in, so that a tick cannot cover one that comes later. */}
      {dangerous && ready && (
        <Checkbox label="I understand the danger" value={riskAccepted} onChange={setRiskAccepted} />
      )}
      {inline && approving.busy && <small role="status">Sending. With no clear answer, this can take a minute.</small>}
      <Failure error={approving.error} />
      <div class="row">
        {inline ? (
          <Button onClick={inline.onDecline} disabled={approving.busy}>
            {inline.decline}
          </Button>
        ) : (
          <DeclineButton id={id} />
        )}
        <Button
          id="approve"
          look={dangerous ? "danger" : "primary"}
          disabled={!settled || (dangerous && !riskAccepted)}
          busy={approving.busy}
          onClick={() => approving.run(sayYes)}
        >
          {dangerous ? `${approve} anyway` : approve}
        </Button>
      </div>
    </>
  );
  const account = (
    <span class="account">
      {request.account?.name} · {request.network && listedName(request.network)}
    </span>
  );
  return (
    <Screen title={title} network={request.network} tools={account} footer={footer}>
      {!request.isOwn && <Asker request={request} />}
      {request.purpose && <p class="purpose">{request.purpose}</p>}
      {children}
    </Screen>
  );
}

export function Asker({ request: { origin, isFrame, topOrigin } }: { request: SiteRequest }): VNode {
  return (
    <div class="asker">
      <Icon name="sites" />
      <div>
        <p class="origin" id="origin">
          {origin}
        </p>
        {isFrame && <p class="surrounding-site">in a frame on {topOrigin ?? "another site"}</p>}
      </div>
    </div>
  );
}

export function DeclineButton({ id }: { id: string }): VNode {
  // A closed window is a no as well, so declining cannot fail, or wait for a script that is running.
  function decline(): void {
    const close = (): void => window.close();
    ask({ type: "answer", id, approve: false }).catch(close);
    setTimeout(close, BUSY_BACKGROUND_MS);
  }
  return <Button onClick={decline}>Decline</Button>;
}

function Warnings({ warnings }: { warnings: Warning[] }): VNode | null {
  if (warnings.length === 0) return null;
  const sorted = warnings.toSorted((a, b) => WORST_FIRST.indexOf(a.severity) - WORST_FIRST.indexOf(b.severity));
  return (
    <>
      {warnings.length > 1 && <h2>{counted(warnings.length, "warning")}</h2>}
      <section class="warnings" aria-label="Warnings" tabindex={0}>
        {sorted.map(({ severity, code, message }, index) => (
          <Notice key={index} severity={severity} code={code}>
            {message}
          </Notice>
        ))}
      </section>
    </>
  );
}

/** False for a moment after the content appears or the window gains focus, so that a click meant for the page cannot approve. */
function useSettled(ready: boolean): boolean {
  const [settled, setSettled] = useState(false);
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function restart(): void {
      clearTimeout(timer);
      setSettled(false);
      if (ready) timer = setTimeout(() => setSettled(true), SETTLE_MS);
    }
    restart();
    window.addEventListener("focus", restart);
    return () => {
      clearTimeout(timer);
      window.removeEventListener("focus", restart);
    };
  }, [ready]);
  return settled;
}
