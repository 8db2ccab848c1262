import { render, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ActionCard } from "./action-card.tsx";
import { Balance } from "./balance.tsx";
import { callGroups, eventLog } from "./calls.ts";
import { firstSteps, furtherSteps } from "./steps.ts";
import { traps } from "./traps.ts";
import { findProvider } from "./wallet.ts";

function Events(): JSX.Element {
  const [lines, setLines] = useState<string[]>([]);
  useEffect(() => {
    const add = (event: Event): void => setLines((earlier) => [...earlier, (event as CustomEvent<string>).detail]);
    eventLog.addEventListener("message", add);
    return () => eventLog.removeEventListener("message", add);
  }, []);
  return <output id="events">{lines.join("\n") || "None yet. Listen with experimental.on."}</output>;
}

function Playground(): JSX.Element {
  const [turn, setTurn] = useState(0);
  const refresh = (): void => setTurn((before) => before + 1);
  const wallet = findProvider();

  return (
    <main>
      <header>
        {wallet && <img src={wallet.icon} alt="" />}
        <div>
          <h1>Loupe playground</h1>
          <p>A dApp for trying the wallet, on a chain that runs on this computer.</p>
        </div>
        <Balance turn={turn} />
      </header>
      {!wallet && <p role="alert">Loupe is not in this browser. Load the extension, then reload this page.</p>}
      <h2>Your first payment</h2>
      <section class="steps numbered">
        {firstSteps.map((action) => (
          <ActionCard key={action.id} action={action} onDone={refresh} />
        ))}
      </section>
      <h2>Then try</h2>
      <section class="steps">
        {furtherSteps.map((action) => (
          <ActionCard key={action.id} action={action} onDone={refresh} />
        ))}
      </section>
      <h2>Traps</h2>
      <p>Each asks the wallet to sign a transaction that deserves a warning. This page never submits them.</p>
      <div class="calls traps">
        {traps.map((action) => (
          <ActionCard key={action.id} action={action} />
        ))}
      </div>
      {Object.entries(callGroups).map(([title, calls]) => (
        <section key={title}>
          <h2>{title}</h2>
          <div class="calls">
            {calls.map((action) => (
              <ActionCard key={action.id} action={action} />
            ))}
          </div>
        </section>
      ))}
      <h2>Events</h2>
      <Events />
    </main>
  );
}

render(<Playground />, document.body);
