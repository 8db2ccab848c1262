import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Notice } from "../components/feedback.tsx";
import { FormScreen } from "../components/screen.tsx";
import type { PageProps } from "./page.tsx";

export function ReadAgain({ account, onDone, ...page }: PageProps & { account?: string; onDone: () => void }): VNode {
  const forget = (): unknown => ask({ type: "forgetChain" }).then(onDone);
  return (
    <FormScreen {...page} title="Read this account again?" submit="Read it again" onSubmit={forget}>
      <p>
        Loupe throws away the balance and the history that it saved for “{account}”, and reads them afresh. Your keys,
        your funds and payments that are on their way are not touched.
      </p>
      <Notice>It can take a few minutes, and there is nothing to show offline until it is done.</Notice>
    </FormScreen>
  );
}
