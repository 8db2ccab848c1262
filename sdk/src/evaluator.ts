import { readEvaluator } from "#platform";
import { createEvaluator, type Evaluate } from "../../evaluator/evaluate.ts";

export const evaluate: Evaluate = createEvaluator(readEvaluator);
