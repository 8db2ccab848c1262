// Blockfrost's script evaluation, which answers in the form of Ogmios 5.
import { cborBody, jsonBody, orBadRequest, type Routes } from "../http/router.ts";
import type { View } from "../ledger/view.ts";
import { evaluateScripts } from "../ledger/scalus.ts";
import { readTransaction } from "../ledger/transaction.ts";

const PURPOSES: Record<string, string> = {
  Spend: "spend",
  Mint: "mint",
  Cert: "certificate",
  Reward: "withdrawal",
  Voting: "vote",
  Proposing: "propose",
};

function evaluate(chain: View, text: string): object {
  const envelope = { type: "jsonwsp/response", version: "1.0", servicename: "ogmios", methodname: "EvaluateTx" };
  const tx = orBadRequest(() => readTransaction(Buffer.from(text, /^[0-9a-f]*$/i.test(text) ? "hex" : "base64")));
  try {
    const budgets = evaluateScripts(tx, (reference) => chain.pending.findUnspent(reference)?.item, chain.clock).map(
      ({ tag, index, budget }) => [
        `${PURPOSES[tag]}:${index}`,
        { memory: Number(budget.memory), steps: Number(budget.steps) },
      ],
    );
    return { ...envelope, result: { EvaluationResult: Object.fromEntries(budgets) } };
  } catch (error) {
    const { message, logs = [] } = error as Error & { logs?: string[] };
    return { ...envelope, result: { EvaluationFailure: { ScriptFailures: { error: message, traces: logs } } } };
  }
}

export const evaluationRoutes = (chain: View): Routes => ({
  "POST /utils/txs/evaluate": (request) => evaluate(chain, cborBody(request).toString()),
  // `additionalUtxoSet` is not read: inputs come from the chain and the mempool.
  "POST /utils/txs/evaluate/utxos": (request) => evaluate(chain, String(jsonBody(request).cbor)),
});
