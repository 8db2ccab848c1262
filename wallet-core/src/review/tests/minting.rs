use std::cell::RefCell;

use async_trait::async_trait;
use futures_executor::block_on;
use serde_json::{Value as Json, json};

use super::draft::*;
use super::wallet::*;
use crate::host::Evaluator;
use crate::keys::Role;
use crate::ledger::{Purpose, Script, ScriptHash, ScriptKind, Transaction};
use crate::review::Severity::Caution;
use crate::review::WarningCode::OpenMintingPolicy;
use crate::review::evidence::ScriptEvidence;
use crate::review::{Review, review};

fn assert_open(review: &Review, policy: ScriptHash) {
    let minted = unverified(&token(policy, "x"), "x");
    let message = format!("5 smallest units of {minted} would be created, and a stranger could create more.");
    assert_only(review, OpenMintingPolicy, Caution, &message);
}

#[test]
fn a_native_policy_that_needs_no_key_now_or_later() {
    let wallet = Wallet::new();
    let minting = |rule: Cbor, quantity| {
        let script = native(rule);
        let draft = wallet.to_self().minting(&[(token(script.hash(), "x"), quantity)]).with_scripts(&[&script]);
        (wallet.review_after(&draft, ScriptEvidence { outcomes: Ok(Vec::new()), forged_policy: None }), script.hash())
    };
    let our_key = || list![0, wallet.key(Role::External, 0).hash()];
    let (all, any, some, from, until) = (1, 2, 3, 4, 5);
    let later = SLOT_NOW + 9000;
    for rule in [
        list![all, list![]],
        list![some, 0, list![our_key()]],
        list![until, later],
        list![any, list![our_key(), list![from, later]]],
    ] {
        let (review, policy) = minting(rule, 5);
        assert_open(&review, policy);
    }
    for rule in [
        our_key(),
        list![all, list![our_key(), list![until, later]]],
        list![some, 2, list![our_key(), list![from, 0]]],
        list![until, SLOT_NOW],
    ] {
        assert_eq!(minting(rule, 5).0.warnings, []);
    }
    assert_eq!(minting(list![all, list![]], -5).0.warnings, [], "a burn makes nothing to forge");
}

/// Every script passes as the wallet runs it. For a stranger, only `open` does.
struct Policies {
    open: Option<ScriptHash>,
    forgeries: RefCell<Vec<Transaction>>,
}

#[async_trait(?Send)]
impl Evaluator for Policies {
    async fn ask(&self, request: &str) -> Result<String, String> {
        let job = &serde_json::from_str::<Json>(request).unwrap()["run"];
        let tx = Transaction::from_hex(job["transaction"].as_str().unwrap()).unwrap();
        let is_forgery = job["keepsToStated"] == false;
        let outcome = match !is_forgery || self.open == Some(tx.witnesses().scripts[0].hash()) {
            true => json!({ "passed": { "memory": 1, "steps": 1 } }),
            false => json!({ "failed": { "reason": "no", "traces": [] } }),
        };
        let rows: Vec<_> = tx.witnesses().redeemers.iter().map(|each| json!([1, each.index, outcome])).collect();
        self.forgeries.borrow_mut().extend(is_forgery.then_some(tx));
        Ok(json!({ "Ok": rows }).to_string())
    }
}

/// In the ledger's order.
fn ten_policies() -> Vec<Script> {
    let mut scripts: Vec<_> = (0..10).map(|seed| plutus(ScriptKind::PlutusV3, seed)).collect();
    scripts.sort_by_key(Script::hash);
    scripts
}

/// Mints under all ten, each with its place as its redeemer.
fn review_with_open(wallet: &Wallet, place: Option<usize>) -> (Review, Vec<Transaction>) {
    let scripts = ten_policies();
    let tokens: Vec<_> = scripts.iter().map(|script| (token(script.hash(), "x"), 5)).collect();
    let redeemers = Cbor::list((0..10).map(|index| redeemer(Purpose::Mint, index, index)).collect());
    let draft = wallet.to_self().minting(&tokens).with_scripts(&scripts.iter().collect::<Vec<_>>());
    let draft = draft.with(field::VALID_UNTIL, SLOT_NOW + 600).witnessed(witness::REDEEMERS, redeemers);
    let mut evidence = wallet.evidence(&[&wallet.sealed(draft, ScriptKind::PlutusV3)]);
    let evaluator = Policies { open: place.map(|place| scripts[place].hash()), forgeries: RefCell::default() };
    block_on(evidence.run_scripts(&evaluator));
    (review(&evidence).remove(0), evaluator.forgeries.take())
}

#[test]
fn a_plutus_policy_that_passes_for_a_stranger() {
    let (wallet, policy) = (Wallet::new(), ten_policies()[2].hash());
    let (review, forgeries) = review_with_open(&wallet, Some(2));
    assert_open(&review, policy);
    assert_eq!(forgeries.len(), 3, "one open policy is enough");

    let (body, redeemers) = (forgeries[2].body(), &forgeries[2].witnesses().redeemers);
    assert_eq!((&body.mint, body.validity.end), (&value(0, &[(token(policy, "x"), 5)]), Some(SLOT_NOW + 600)));
    assert_eq!((redeemers.len(), redeemers[0].index, &redeemers[0].data), (1, 0, &Cbor::from(2).0));
    assert!(!body.inputs.contains(&wallet.coin.reference));
    assert!(body.required_signers.iter().all(|key| wallet.context.keyring.find(key).is_none()));
}

#[test]
fn at_most_eight_policies_are_tried() {
    let wallet = Wallet::new();
    assert_open(&review_with_open(&wallet, Some(7)).0, ten_policies()[7].hash());
    for place in [None, Some(8)] {
        let (review, forgeries) = review_with_open(&wallet, place);
        assert_eq!((review.warnings, forgeries.len()), (vec![], 8));
    }
}
