import type { NetworkView } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isHead, useChainName } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { Button, IconButton } from "./button.tsx";
import { Failure } from "./feedback.tsx";
import { FormProblem } from "./fields.tsx";
import { Logo } from "./icon.tsx";

export interface ScreenProps {
  title?: string;
  /** When it changes, the screen starts from its top again. It is the title, unless given. */
  topic?: string;
  /** The network that the screen is about; a test network and a head each get a banner. */
  network?: NetworkView;
  onBack?: () => void;
  /** Goes at the far end of the top bar. */
  tools?: ComponentChildren;
  /** Stays in view while the content scrolls. */
  footer?: ComponentChildren;
  children?: ComponentChildren;
}

/** The frame of every screen. On arrival the first field has the focus, or else the content, never a button. */
export function Screen({ title, topic = title, network, onBack, tools, footer, children }: ScreenProps): VNode {
  const main = useRef<HTMLElement>(null);
  const chain = useChainName(network);
  useLayoutEffect(() => {
    const field = main.current?.querySelector<HTMLElement>("textarea, input[type=text], input[type=password]");
    main.current?.scrollTo(0, 0);
    (field ?? main.current)?.focus();
  }, [topic]);

  return (
    <div class="screen">
      <header>
        <div class="top-bar">
          {onBack ? <IconButton icon="back" label="Back" onClick={onBack} /> : <Logo size={26} />}
          <span class="brand">Loupe</span>
          {tools}
        </div>
        {network?.isTest && <p class="test-network">Test network · {chain} · no real money</p>}
        {isHead(network) && (
          <p class="head-banner">
            <span>Hydra head ·</span> <bdi>{network?.name}</bdi> <span>· on {chain}</span>
          </p>
        )}
      </header>
      <main class="stack" ref={main} tabindex={0}>
        {title && <h1>{title}</h1>}
        {children}
      </main>
      {footer && <footer class="stack">{footer}</footer>}
    </div>
  );
}

interface FormScreenProps extends ScreenProps {
  submit: string;
  /** What it throws is shown beside the field that it names, or else above the button. */
  onSubmit: () => unknown;
  disabled?: boolean;
}

/** A screen that is one form. Its `footer` goes beside the submit button. */
export function FormScreen({ submit, onSubmit, disabled, footer, ...screen }: FormScreenProps): VNode {
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);
  const fields = form.current?.querySelectorAll<HTMLElement>("[data-field]") ?? [];
  const atFault = [...fields].find(({ dataset }) => dataset.field === action.field);
  useLayoutEffect(() => {
    atFault?.closest("details")?.setAttribute("open", "");
    atFault?.focus();
  }, [atFault]);
  const buttons = (
    <>
      {!atFault && <Failure error={action.error} detail={action.detail} />}
      <div class="row">
        {footer}
        <Button look="primary" busy={action.busy} disabled={disabled}>
          {submit}
        </Button>
      </div>
    </>
  );
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        void action.run(onSubmit);
      }}
    >
      <FormProblem.Provider value={action}>
        <Screen {...screen} footer={buttons} />
      </FormProblem.Provider>
    </form>
  );
}
