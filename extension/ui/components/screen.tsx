import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useAction } from "../hooks.ts";
import { Button } from "./button.tsx";
import { Failure } from "./feedback.tsx";
import { FormProblem } from "./fields.tsx";
import { Header, type HeaderProps } from "./header.tsx";
import { useUnderway } from "./underway.ts";

export interface ScreenProps extends HeaderProps {
  title?: string;
  /** When it changes, the screen starts from its top again. It is the title, unless given. */
  topic?: string;
  /** Beside the sidebar, the content is on a narrow sheet, on a broad one, or on cards of its own. */
  layout?: "form" | "broad" | "cards";
  /** What is signed must be seen, even while amounts are hidden. */
  showsAmounts?: boolean;
  /** Stays in view while the content scrolls. */
  footer?: ComponentChildren;
  children?: ComponentChildren;
}

/** The frame of every screen. On arrival the first field has the focus, or else the content, never a button. */
export function Screen({
  title,
  topic = title,
  layout = "form",
  showsAmounts,
  footer,
  children,
  ...header
}: ScreenProps): VNode {
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const field = main.current?.querySelector<HTMLElement>("textarea, input[type=text], input[type=password]");
    main.current?.scrollTo(0, 0);
    (field ?? main.current)?.focus();
  }, [topic]);

  return (
    <div class={showsAmounts ? "screen shows-amounts" : "screen"} data-layout={layout}>
      <Header {...header} />
      <div class="sheet">
        <main class="stack" ref={main} tabindex={0}>
          {title && <h1>{title}</h1>}
          {children}
        </main>
        {footer && <footer class="stack">{footer}</footer>}
      </div>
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
  useUnderway(action.busy);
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
      onInput={({ target }) => target === atFault && action.forgetProblem()}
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
