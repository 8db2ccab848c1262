// The protocol parameters, under each service's names.
import { parameters as p } from "../ledger/parameters.ts";

const { poolVotingThresholds: pools, dRepVotingThresholds: dreps } = p;
const nonce = "00".repeat(32);

const common = {
  min_fee_a: p.txFeePerByte,
  min_fee_b: p.txFeeFixed,
  max_block_size: p.maxBlockBodySize,
  max_tx_size: p.maxTxSize,
  key_deposit: String(p.stakeAddressDeposit),
  pool_deposit: String(p.stakePoolDeposit),
  min_pool_cost: String(p.minPoolCost),
  gov_action_deposit: String(p.govActionDeposit),
  drep_deposit: String(p.dRepDeposit),
  coins_per_utxo_size: String(p.utxoCostPerByte),
  min_fee_ref_script_cost_per_byte: p.minFeeRefScriptCostPerByte,
  price_mem: p.executionUnitPrices.priceMemory,
  price_step: p.executionUnitPrices.priceSteps,
  collateral_percent: p.collateralPercentage,
  max_collateral_inputs: p.maxCollateralInputs,
  nonce,
  extra_entropy: null,
  pvt_motion_no_confidence: pools.motionNoConfidence,
  pvt_committee_normal: pools.committeeNormal,
  pvt_committee_no_confidence: pools.committeeNoConfidence,
  pvt_hard_fork_initiation: pools.hardForkInitiation,
  pvtpp_security_group: pools.ppSecurityGroup,
  dvt_motion_no_confidence: dreps.motionNoConfidence,
  dvt_committee_normal: dreps.committeeNormal,
  dvt_committee_no_confidence: dreps.committeeNoConfidence,
  dvt_update_to_constitution: dreps.updateToConstitution,
  dvt_hard_fork_initiation: dreps.hardForkInitiation,
  dvt_p_p_network_group: dreps.ppNetworkGroup,
  dvt_p_p_economic_group: dreps.ppEconomicGroup,
  dvt_p_p_technical_group: dreps.ppTechnicalGroup,
  dvt_p_p_gov_group: dreps.ppGovGroup,
  dvt_treasury_withdrawal: dreps.treasuryWithdrawal,
};

/** Numbers at Koios, strings at Blockfrost. */
const limits = {
  max_tx_ex_mem: p.maxTxExecutionUnits.memory,
  max_tx_ex_steps: p.maxTxExecutionUnits.steps,
  max_block_ex_mem: p.maxBlockExecutionUnits.memory,
  max_block_ex_steps: p.maxBlockExecutionUnits.steps,
  max_val_size: p.maxValueSize,
  committee_min_size: p.committeeMinSize,
  committee_max_term_length: p.committeeMaxTermLength,
  gov_action_lifetime: p.govActionLifetime,
  drep_activity: p.dRepActivity,
};

const mapValues = <T>(record: Record<string, T>, change: (value: T) => unknown): object =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

export const blockfrostParameters = {
  ...common,
  ...mapValues(limits, String),
  max_block_header_size: p.maxBlockHeaderSize,
  e_max: p.poolRetireMaxEpoch,
  n_opt: p.stakePoolTargetNum,
  a0: p.poolPledgeInfluence,
  rho: p.monetaryExpansion,
  tau: p.treasuryCut,
  decentralisation_param: 0,
  protocol_major_ver: p.protocolVersion.major,
  protocol_minor_ver: p.protocolVersion.minor,
  min_utxo: String(p.utxoCostPerByte),
  coins_per_utxo_word: String(p.utxoCostPerByte),
  pvt_p_p_security_group: pools.ppSecurityGroup,
  // This deprecated form is keyed by position here, not by name. Clients read its values in order.
  cost_models: mapValues(p.costModels, (costs) => ({ ...costs })),
  cost_models_raw: p.costModels,
};

export const koiosParameters = {
  ...common,
  ...limits,
  era: "Conway",
  max_bh_size: p.maxBlockHeaderSize,
  max_epoch: p.poolRetireMaxEpoch,
  optimal_pool_count: p.stakePoolTargetNum,
  influence: p.poolPledgeInfluence,
  monetary_expand_rate: p.monetaryExpansion,
  treasury_growth_rate: p.treasuryCut,
  decentralisation: 0,
  protocol_major: p.protocolVersion.major,
  protocol_minor: p.protocolVersion.minor,
  min_utxo_value: "0",
  cost_models: p.costModels,
};
