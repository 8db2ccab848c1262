// A stand-in for cardano-submit-api, which goes beside a server that takes no transactions.
import { cborBody, type Reply, type Request } from "../http/router.ts";
import type { View } from "../ledger/view.ts";

export const SUBMIT_PATH = "/api/submit/tx";

export function submitApi(chain: View, request: Request): Reply {
  if (request.method !== "POST") return { status: 405, text: "" };
  const bytes = cborBody(request);
  try {
    return { status: 202, body: chain.submit(bytes) };
  } catch (error) {
    const { message } = error as Error;
    const tag = message.startsWith("DeserialiseFailure") ? "TxCmdTxReadError" : "TxCmdTxSubmitValidationError";
    return { status: 400, body: { contents: { contents: [message], tag }, tag: "TxSubmitFail" } };
  }
}
