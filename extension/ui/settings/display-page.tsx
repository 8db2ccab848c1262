import type { VNode } from "preact";
import { Section } from "../components/data.tsx";
import { PriceSection } from "../price/price-settings.tsx";
import type { SettingsPageProps } from "./page.tsx";

export function DisplayPage(props: SettingsPageProps): VNode {
  return (
    <>
      <Section title="Theme and amounts">
        <p>
          Loupe is light or dark as your browser is. The eye in the header hides your amounts on this device, except in
          what you are asked to sign.
        </p>
      </Section>
      <PriceSection {...props} />
    </>
  );
}
