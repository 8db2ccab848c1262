import type { VNode } from "preact";
import { Section } from "../components/data.tsx";

export function DisplayPage(): VNode {
  return (
    <Section title="Theme and amounts">
      <p>
        Loupe is light or dark as your browser is. The eye in the header hides your amounts on this device, except in
        what you are asked to sign.
      </p>
    </Section>
  );
}
