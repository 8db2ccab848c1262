//! The input is a list of steps, each a letter and its arguments. tests/faults/fuzz-seeds.js spells some out.

use wallet_core::builder::{
    Draft, Moment, NamedOutput, NewCertificate, NewGovAction, NewProposal, NewVote, Payment, RedeemerSource,
    ScriptPurpose,
};
use wallet_core::ledger::{
    Address, Anchor, Credential, DRep, GovActionId, Hash, OutputRef, Parameters, Utxo, Vote, Voter,
};

use super::reader::{DATUM, Reader, script};
use crate::host::mainnet_parameters;

/// These keep a run short.
const MOST_STEPS: usize = 40;
const MOST_TOKENS_HELD: usize = 1000;
const MOST_OUTPUTS: usize = 600;

pub struct Setting {
    pub draft: Draft,
    pub utxos: Vec<Utxo>,
    pub parameters: Parameters,
    pub script_memory: u64,
}

impl Setting {
    pub fn read(input: &[u8]) -> Self {
        let home = Address::new(0, Credential::Key(Hash::new([0; 28])), None);
        let draft = Draft { change_address: Some(home), scripts: (0..5).map(script).collect(), ..Draft::default() };
        let mut setting = Self { draft, utxos: Vec::new(), parameters: mainnet_parameters(), script_memory: 10_000 };
        let reader = &mut Reader(input);
        for _ in 0..MOST_STEPS {
            setting.step(reader);
        }
        let whole = |utxo: &Utxo| NamedOutput { reference: utxo.reference, output: Some(utxo.output.clone()) };
        setting.draft.select_from = Some(setting.utxos.iter().map(whole).collect());
        setting
    }

    fn step(&mut self, reader: &mut Reader) {
        let draft = &mut self.draft;
        let named = |reader: &mut Reader| NamedOutput { reference: reference(reader.byte().into()), output: None };
        match reader.byte() {
            b'u' => self.hold(reader),
            b'p' => {
                let output = reader.output();
                draft.payments.push(Payment {
                    address: output.address().clone(),
                    value: output.value().clone(),
                    names_lovelace: output.value().lovelace > 0,
                    datum: output.datum().cloned(),
                    script: output.script().cloned(),
                });
            }
            b'i' => {
                let input = named(reader);
                redeem(draft, ScriptPurpose::Input(input.reference));
                draft.inputs.push(input);
            }
            b'r' => draft.reference_inputs.push(named(reader)),
            b'c' => draft.collateral.push(named(reader)),
            letter @ (b'm' | b'b') => {
                let tokens = reader.tokens();
                for (policy, _) in tokens.by_policy() {
                    redeem(draft, ScriptPurpose::Policy(policy));
                }
                if letter == b'm' { draft.mint += &tokens } else { draft.mint -= &tokens }
            }
            b'w' => {
                let account = reader.credential();
                redeem(draft, ScriptPurpose::Withdrawal(account));
                draft.withdrawals.push((account, Some(reader.number())));
            }
            b'k' => {
                redeem(draft, ScriptPurpose::Certificate(draft.certificates.len()));
                draft.certificates.push(certificate(reader));
            }
            b'v' => draft.votes.push(NewVote {
                voter: Voter::DRepKey(reader.key()),
                action: GovActionId { transaction_id: Hash::new([0; 32]), action_index: reader.byte().into() },
                vote: Vote::Yes,
                anchor: None,
            }),
            b'g' => draft.proposals.push(NewProposal {
                action: NewGovAction::TreasuryWithdrawals(vec![(
                    Address::reward(0, reader.credential()),
                    reader.number(),
                )]),
                previous: None,
                guardrails: None,
                deposit_address: Address::reward(0, reader.credential()),
                anchor: Anchor { url: "a".into(), content_hash: Hash::new([0; 32]) },
            }),
            letter @ (b'e' | b'h') => _ = draft.send_change_to(reader.address(), letter == b'e'),
            b'H' => draft.collateral_change_address = Some(reader.address()),
            b'd' => draft.datums.push(DATUM.into()),
            b'D' => draft.donation = reader.number(),
            b's' => draft.required_signers.push(reader.key()),
            b'S' => draft.further_signers = Some(reader.byte().into()),
            b'f' => draft.minimum_fee = reader.number(),
            b'F' => draft.fee_padding = reader.number(),
            b'<' => draft.valid_from = Some(Moment::Slot(reader.number())),
            b'>' => draft.valid_until = Some(Moment::Slot(reader.number())),
            b't' => _ = draft.add_message(&"é".repeat(usize::from(reader.byte()) * 10)),
            b'x' => self.script_memory = reader.number(),
            b'P' => {
                let (choice, number) = (reader.byte(), reader.number());
                *parameter(&mut self.parameters, choice) = number;
            }
            _ => {}
        }
    }

    /// Adds copies of one output to the wallet.
    fn hold(&mut self, reader: &mut Reader) {
        let (copies, output) = (reader.byte(), reader.output());
        let mut held: usize = self.utxos.iter().map(|utxo| utxo.output.value().assets().count()).sum();
        for _ in 0..copies {
            held += output.value().assets().count();
            if held <= MOST_TOKENS_HELD && self.utxos.len() < MOST_OUTPUTS {
                self.utxos.push(Utxo { reference: reference(self.utxos.len() as u64), output: output.clone() });
            }
        }
    }
}

fn reference(index: u64) -> OutputRef {
    OutputRef { transaction: Hash::new([(index * 37) as u8; 32]), index }
}

/// One that no script needs is left out by the builder.
fn redeem(draft: &mut Draft, purpose: ScriptPurpose) {
    draft.redeem(purpose, RedeemerSource::Fixed(vec![0])).unwrap();
}

fn certificate(reader: &mut Reader) -> NewCertificate {
    let (kind, credential) = (reader.byte(), reader.credential());
    match kind % 12 {
        0..8 => NewCertificate::Stake {
            credential,
            registers: kind & 1 > 0,
            pool: (kind & 2 > 0).then(|| reader.key()),
            drep: (kind & 4 > 0).then_some(DRep::Abstain),
        },
        8 => NewCertificate::RegisterUnwitnessed(credential),
        9 => NewCertificate::Deregister { credential, refund: Some(reader.number()) },
        10 => NewCertificate::RegisterDRep { credential, anchor: None },
        _ => NewCertificate::RetireDRep { credential, refund: None },
    }
}

/// A fetcher can give any number for each.
fn parameter(parameters: &mut Parameters, choice: u8) -> &mut u64 {
    match choice % 8 {
        0 => &mut parameters.fee_per_byte,
        1 => &mut parameters.fee_fixed,
        2 => &mut parameters.max_transaction_bytes,
        3 => &mut parameters.max_value_bytes,
        4 => &mut parameters.lovelace_per_output_byte,
        5 => &mut parameters.stake_deposit,
        6 => &mut parameters.collateral_percent,
        _ => &mut parameters.max_collateral_inputs,
    }
}
