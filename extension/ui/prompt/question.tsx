import type { PromptView, Target } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { Checkbox } from "../components/fields.tsx";
import { Icon } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { useUnderway } from "../components/underway.ts";
import { useAction } from "../hooks.ts";
import { type Warning, Warnings } from "./warnings.tsx";

const SETTLE_MS = 700;
const BUSY_BACKGROUND_MS = 1000;

/** How a question that is asked within the wallet is answered, since it has no window to close. */
export interface InlineAnswers {
  onApprove: () => Promise<void>;
  onDecline: () => void;
  /** The name of the button that says no. */
  decline: string;
}

export type SiteRequest = PromptView & { id: string; inline?: InlineAnswers };

interface QuestionProps {
  request: SiteRequest;
  /** For a request to connect: what is on the screen, and so what a yes grants. */
  target?: Target;
  title: string;
  approve: string;
  /** False until all that the user must see is on the screen. */
  ready?: boolean;
  warnings?: Warning[];
  /** Why it is not ready, for beside the buttons. */
  status?: ComponentChildren;
  /** Goes last, for those who want more. */
  details?: ComponentChildren;
  children: ComponentChildren;
}

/** What every prompt shares: who asks, the headline and the warnings, and the buttons fixed at the bottom. */
export function Question({
  request,
  target,
  title,
  approve,
  ready = true,
  warnings = [],
  status,
  details,
  children,
}: QuestionProps): VNode {
  const approving = useAction();
  useUnderway(approving.busy);
  const [dangers = [], cautions = [], remarks = []] = (["danger", "caution", "info"] as const).map((wanted) =>
    warnings.filter(({ severity }) => severity === wanted),
  );
  // A tick, or a click on its way, must not cover a warning that comes later.
  const alarms = [...dangers, ...cautions].map(({ code }) => code).join();
  const [accepted, setAccepted] = useState<string>();
  const settled = useSettled(ready, alarms);
  const { id, inline } = request;
  const sayYes = inline?.onApprove ?? (() => ask({ type: "answer", id, approve: true, target }));
  const dangerous = dangers.length > 0;
  const declineLook = dangerous ? "primary" : "plain";

  const footer = (
    <>
      {status}
      {dangerous && ready && (
        <Checkbox
          label={dangers.length > 1 ? `I understand the ${dangers.length} dangers` : "I understand the danger"}
          value={accepted === alarms}
          onChange={(isTicked) => setAccepted(isTicked ? alarms : undefined)}
        />
      )}
      {inline && approving.busy && <small role="status">Sending. With no clear answer, this can take a minute.</small>}
      <Failure {...approving} />
      <div class="row">
        {inline ? (
          <Button look={declineLook} onClick={inline.onDecline} disabled={approving.busy}>
            {inline.decline}
          </Button>
        ) : (
          <DeclineButton id={id} look={declineLook} />
        )}
        <Button
          id="approve"
          look={dangerous ? "risky" : "primary"}
          disabled={!settled || (dangerous && accepted !== alarms)}
          busy={approving.busy}
          onClick={() => approving.run(sayYes)}
        >
          {dangerous ? `${approve} anyway` : approve}
        </Button>
      </div>
    </>
  );
  return (
    <Screen
      topic={alarms}
      account={request.account}
      network={request.network}
      tools={null}
      showsAmounts
      footer={footer}
    >
      {!request.isOwn && <Asker request={request} />}
      <Warnings warnings={dangers} leads />
      {dangerous ? <h2 class="headline">{title}</h2> : <h1 class="headline">{title}</h1>}
      <Warnings warnings={cautions} />
      {children}
      {request.purpose && <p class="purpose">{request.purpose}</p>}
      <Warnings warnings={remarks} />
      {details}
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

export function DeclineButton({ id, look }: { id: string; look?: "primary" | "plain" }): VNode {
  // A closed window is a no as well, so declining cannot fail, or wait for a script that is running.
  function decline(): void {
    const close = (): void => window.close();
    ask({ type: "answer", id, approve: false }).catch(close);
    setTimeout(close, BUSY_BACKGROUND_MS);
  }
  return (
    <Button look={look} onClick={decline}>
      Decline
    </Button>
  );
}

/** False for a moment after the content or a warning appears, or the window gains focus, so that a stray click cannot approve. */
function useSettled(ready: boolean, alarms: string): boolean {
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
  }, [ready, alarms]);
  return settled;
}
