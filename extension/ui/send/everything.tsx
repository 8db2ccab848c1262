import type { Quote } from "#background";
import type { VNode } from "preact";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Card, Fact } from "../components/data.tsx";
import { Checkbox } from "../components/fields.tsx";
import { useLoad } from "../hooks.ts";
import type { SendForm } from "./draft.ts";

interface EverythingProps {
  form: SendForm;
  quote?: Quote;
  onChange: (change: Partial<SendForm>) => void;
}

/** What emptying the account sends, and the rewards and deposits that can go along. */
export function Everything({ form, quote, onChange }: EverythingProps): VNode {
  const stake = useLoad(() => ask({ type: "stakeHeld" }));
  const { rewards, stakeDeposit, drepDeposit } = stake.value ?? {};
  return (
    <>
      <p class="muted">All your ADA and every token, hidden ones too, in as many transactions as that takes.</p>
      <Trouble of={stake}>Rewards and deposits could not be looked up.</Trouble>
      {(stakeDeposit || drepDeposit) && (
        <Card title="Not in your balance">
          {rewards && <Held name="Rewards" ada={rewards} />}
          {stakeDeposit && (
            <>
              <Held name="Staking deposit" ada={stakeDeposit} />
              <Checkbox
                label={`Stop staking, and send ${rewards ? "these" : "it"} too`}
                value={form.stopsStaking}
                onChange={(stopsStaking) => onChange({ stopsStaking })}
              />
              <small>
                Rewards that are not paid yet are lost.
                {rewards &&
                  " If your votes are not delegated, Loupe first sets them to abstain, as the network demands."}
              </small>
            </>
          )}
          {drepDeposit && (
            <>
              <Held name="DRep deposit" ada={drepDeposit} />
              <Checkbox
                label="Retire as a DRep, and send it too"
                value={form.retiresDrep}
                onChange={(retiresDrep) => onChange({ retiresDrep })}
              />
            </>
          )}
        </Card>
      )}
      <div class="arrives" role="status">
        {quote?.arrives && (
          <Fact name="They get">
            <span class="private">{quote.arrives}</span>
          </Fact>
        )}
      </div>
    </>
  );
}

function Held({ name, ada }: { name: string; ada: string }): VNode {
  return (
    <Fact name={name}>
      <span class="private">{ada}</span> ADA
    </Fact>
  );
}
