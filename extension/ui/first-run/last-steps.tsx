import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { ChooseNetwork } from "../wallet/choose-network.tsx";
import type { Secret } from "./draft.ts";
import { ChoosePassword } from "./password.tsx";
import { type Step, StepCount } from "./steps.tsx";

/**
 * The password and the network. Only the last step stores anything.
 * The password is in no draft, so a reload comes back to it.
 */
export function useLastSteps(secret: Secret, how: { restored: boolean; replace: boolean }): Step[] {
  const [password, setPassword] = useState("");
  return [
    {
      name: "password",
      isDone: password !== "",
      draw: ({ onBack, onDone }) => (
        <ChoosePassword
          chosen={password}
          onBack={onBack}
          onChoose={(chosen) => {
            setPassword(chosen);
            onDone();
          }}
        />
      ),
    },
    {
      name: "network",
      isDone: false,
      draw: ({ onBack }) => (
        <ChooseNetwork
          submit="Finish"
          onBack={onBack}
          onChoose={(network) => ask({ type: "setUp", ...secret, ...how, password, network })}
        >
          <StepCount />
        </ChooseNetwork>
      ),
    },
  ];
}
