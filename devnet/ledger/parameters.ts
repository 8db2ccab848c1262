import { readFileSync } from "node:fs";

export const EPOCH_SLOTS = 86_400;

const costModels: Record<"PlutusV1" | "PlutusV2" | "PlutusV3", number[]> = JSON.parse(
  readFileSync(new URL("cost-models.json", import.meta.url), "utf8"),
);

/** In cardano-cli's form. Scalus has those of mainnet's epoch 616 built in, so these cannot be changed. */
export const parameters = {
  protocolVersion: { major: 10, minor: 0 },
  txFeePerByte: 44,
  txFeeFixed: 155_381,
  minFeeRefScriptCostPerByte: 15,
  utxoCostPerByte: 4310,
  maxTxSize: 16_384,
  maxValueSize: 5000,
  maxBlockBodySize: 90_112,
  maxBlockHeaderSize: 1100,
  stakeAddressDeposit: 2_000_000,
  stakePoolDeposit: 500_000_000,
  dRepDeposit: 500_000_000,
  govActionDeposit: 100_000_000_000,
  costModels,
  executionUnitPrices: { priceMemory: 0.0577, priceSteps: 0.0000721 },
  maxTxExecutionUnits: { memory: 16_500_000, steps: 10_000_000_000 },
  maxBlockExecutionUnits: { memory: 72_000_000, steps: 20_000_000_000 },
  collateralPercentage: 150,
  maxCollateralInputs: 3,
  minPoolCost: 170_000_000,
  poolPledgeInfluence: 0.3,
  poolRetireMaxEpoch: 18,
  stakePoolTargetNum: 500,
  monetaryExpansion: 0.003,
  treasuryCut: 0.2,
  committeeMaxTermLength: 146,
  committeeMinSize: 7,
  dRepActivity: 20,
  govActionLifetime: 6,
  poolVotingThresholds: {
    motionNoConfidence: 0.51,
    committeeNormal: 0.51,
    committeeNoConfidence: 0.51,
    hardForkInitiation: 0.51,
    ppSecurityGroup: 0.51,
  },
  dRepVotingThresholds: {
    motionNoConfidence: 0.67,
    committeeNormal: 0.67,
    committeeNoConfidence: 0.6,
    updateToConstitution: 0.75,
    hardForkInitiation: 0.6,
    ppNetworkGroup: 0.67,
    ppEconomicGroup: 0.67,
    ppTechnicalGroup: 0.67,
    ppGovGroup: 0.75,
    treasuryWithdrawal: 0.67,
  },
};
