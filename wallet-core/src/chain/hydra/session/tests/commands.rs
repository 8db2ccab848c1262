use serde_json::{Value as Json, json};

use super::host::{Host, START_MS, TIMEOUT_MS, tags_of, transaction};
use crate::chain::hydra::session::HeadCommand::{Abort, Close, Contest, Decommit, Fanout, Init, NewTx, Recover, Watch};
use crate::chain::hydra::session::{HeadEvent, HeadIntake};
use crate::chain::hydra::{HeadState, HeadStatus};

fn posting_failed(posting: Json, error: Json) -> Json {
    json!({ "tag": "PostTxOnChainFailed", "postChainTx": posting, "postTxError": error })
}

#[test]
fn a_transition_is_done_once_the_head_has_left_its_status() {
    for (command, from, passing, ending) in [
        (Init, "Idle", "NetworkConnected", "HeadIsOpen"),
        (Init, "Idle", "NetworkConnected", "HeadIsInitializing"),
        (Abort, "Initializing", "NetworkConnected", "HeadIsAborted"),
        (Close, "Open", "HeadIsOpen", "HeadIsClosed"),
        (Contest, "Closed", "HeadIsClosed", "HeadIsContested"),
    ] {
        let mut host = Host::greeted(from);
        let call = host.call(command.clone());
        assert_eq!(host.sent, [format!(r#"{{"tag":"{command:?}"}}"#)]);
        host.hear_tag(passing);
        assert!(host.waits(call), "{command:?}");
        host.hear_tag(ending);
        assert!(host.is_done(call) && host.timers.is_empty(), "{command:?}");
    }
}

#[test]
fn a_transition_that_was_not_possible_is_answered_only_by_its_refusal() {
    let mut host = Host::greeted("Open");
    let call = host.call(Fanout);
    host.hear_tag("HeadIsOpen");
    host.hear(json!({ "tag": "CommandFailed", "clientInput": { "tag": "Close" } }));
    assert!(host.waits(call));
    host.hear(json!({ "tag": "CommandFailed", "clientInput": { "tag": "Fanout" }, "state": { "tag": "Open" } }));
    let info = "The node refused Fanout: it cannot be done while the head is Open.";
    assert_eq!(host.failure(call), (2, info, Some("CommandFailed")));
}

#[test]
fn what_needs_no_sending_is_not_sent() {
    let mut host = Host::greeted("Open");
    let (init, abort) = (host.call(Init), host.call(Abort));
    assert!(host.is_done(init) && host.sent.is_empty());
    let info = "hydra-node 2.3.0-abc has no Abort: since 2.0.0 a head opens at once. Use close().";
    assert_eq!(host.failure(abort), (-1, info, None));
}

#[test]
fn an_abort_fails_if_the_head_opens() {
    let mut host = Host::greeted("Initializing");
    let call = host.call(Abort);
    host.hear_tag("HeadIsOpen");
    assert_eq!(host.failure(call), (2, "The head opened before it could be aborted.", None));
}

#[test]
fn a_fanout_outlasts_a_stale_part_but_no_other_failure() {
    let mut host = Host::greeted("FanoutPossible");
    let call = host.call(Fanout);
    host.hear(posting_failed(json!({ "tag": "PartialFanoutTx" }), json!({ "tag": "StalePartialFanoutTx" })));
    host.hear(posting_failed(json!({ "tag": "CloseTx" }), json!({ "tag": "FailedToPostTx" })));
    assert!(host.waits(call));
    host.hear(posting_failed(json!({ "tag": "PartialFanoutTx" }), json!({ "tag": "Failed", "failureReason": "late" })));
    assert_eq!(host.failure(call).1, "The node could not post PartialFanoutTx: Failed: late");
}

#[test]
fn equal_calls_share_one_sending_and_one_outcome() {
    let mut host = Host::greeted("Open");
    let calls = [host.call(Close), host.call(Close)];
    host.hear_tag("HeadIsClosed");
    assert!(calls.iter().all(|call| host.is_done(*call)));
    assert_eq!(tags_of(&host.sent), ["Close"]);
}

#[test]
fn a_transaction_is_answered_only_by_its_own_verdict() {
    let mut host = Host::greeted("Open");
    let [(valid, valid_id), (invalid, _), (unsynced, _), (unreadable, _)] = [1, 2, 3, 4].map(transaction);
    let calls = [&valid, &invalid, &unsynced, &unreadable].map(|tx| host.call(NewTx { tx: tx.clone() }));
    let sent =
        format!(r#""type":"Tx ConwayEra","description":"","cborHex":"84a300800180021801a0f5f6","txId":"{valid_id}""#);
    assert_eq!(host.sent[0], format!(r#"{{"tag":"NewTx","transaction":{{{sent}}}}}"#));

    host.hear(json!({ "tag": "CommandFailed", "clientInput": { "tag": "NewTx", "transaction": { "cborHex": "zz" } } }));
    // Quoted without its id.
    let quoted = json!({ "cborHex": json!(invalid)["cborHex"] });
    host.hear(json!({ "tag": "TxInvalid", "transaction": quoted, "validationError": { "reason": "no key" } }));
    let input = json!({ "tag": "NewTx", "transaction": unsynced });
    host.hear(json!({ "tag": "RejectedInputBecauseUnsynced", "clientInput": input, "drift": 90.5 }));
    host.hear(json!({ "reason": "cannot parse it", "input": host.sent[3] }));
    host.hear(json!({ "tag": "TxValid", "transactionId": valid_id }));

    assert!(host.is_done(calls[0]));
    assert_eq!(host.failure(calls[1]), (2, "The head rejected the transaction: no key", Some("TxInvalid")));
    assert_eq!(host.failure(calls[2]).1, "The node refused NewTx: it is out of sync with the chain, by 90.5 seconds.");
    assert_eq!(host.failure(calls[3]), (2, "The node refused NewTx: cannot parse it", Some("InvalidInput")));
}

#[test]
fn a_decommit_ends_with_the_finalizing_that_follows_its_own_approval() {
    let mut host = Host::greeted("Open");
    let [(first, first_id), (second, _)] = [1, 2].map(transaction);
    let calls = [&first, &second].map(|tx| host.call(Decommit { tx: tx.clone() }));
    host.hear(json!({ "tag": "DecommitApproved", "decommitTxId": "another" }));
    host.hear_tag("DecommitFinalized");
    for tx in [first, second] {
        let reason = json!({ "tag": "DecommitAlreadyInFlight", "otherDecommitTxId": first_id });
        host.hear(json!({ "tag": "DecommitInvalid", "decommitTx": tx, "decommitInvalidReason": reason }));
    }
    assert_eq!(host.failure(calls[1]).1, format!("Another decommit is in flight: {first_id}."));
    host.hear(json!({ "tag": "DecommitApproved", "decommitTxId": first_id }));
    assert!(host.waits(calls[0]));
    host.hear_tag("DecommitFinalized");
    assert!(host.is_done(calls[0]));
}

#[test]
fn a_lost_race_to_post_is_told_only_with_a_time_out() {
    let mut host = Host::greeted("Open");
    let (tx, _) = transaction(1);
    let call = host.call(Decommit { tx: tx.clone() });
    host.hear(json!({ "tag": "DecommitRequested", "decommitTx": tx }));
    host.hear(posting_failed(json!({ "tag": "DecrementTx" }), json!({ "tag": "FailedToPostTx" })));
    host.fire_next_timer();
    assert_eq!(host.now_ms, START_MS + u64::from(TIMEOUT_MS));
    let info = "Timed out after 300000 ms, waiting for the end of Decommit. It may still take effect. \
                The node could not post DecrementTx: FailedToPostTx.";
    assert_eq!(host.failure(call), (2, info, None));
}

#[test]
fn a_recovery_is_answered_only_about_its_own_deposit() {
    let mut host = Host::greeted("Open");
    let calls = ["a", "b"].map(|id| host.call(Recover { id: id.into() }));
    host.hear(posting_failed(json!({ "tag": "RecoverTx", "recoverTxId": "b" }), json!({ "tag": "TooEarly" })));
    host.hear(json!({ "tag": "CommitRecovered", "recoveredTxId": "a" }));
    assert!(host.is_done(calls[0]));
    assert_eq!(host.failure(calls[1]).1, "The node could not post RecoverTx: TooEarly.");
}

#[test]
fn a_deposit_is_taken_or_expires_or_meets_a_close() {
    let mut host = Host::greeted("Open");
    let calls = ["a", "b", "c", "d"].map(|id| host.call(Watch { intake: HeadIntake::Deposit, id: id.into() }));
    host.hear(json!({ "tag": "CommitFinalized", "depositTxId": "a" }));
    host.hear(json!({ "tag": "DepositExpired", "depositTxId": "b", "deadline": "noon" }));
    host.step(HeadEvent::Abandoned { call: calls[3] as u32 });
    host.hear_tag("HeadIsClosed");
    assert!(host.is_done(calls[0]) && host.is_done(calls[3]) && host.sent.is_empty());
    assert_eq!(host.failure(calls[1]).1, "The head did not take the deposit in time. Its deadline is noon.");
    assert_eq!(host.failure(calls[2]), (2, "The head was closed before it took the deposit.", None));
}

#[test]
fn a_first_commit_is_ours_only_by_its_party_and_its_head() {
    let mut host = Host::greeted("Initializing");
    let [ours, aborted] = ["aa", "cc"]
        .map(|head| host.call(Watch { intake: HeadIntake::Commit { head: Some(head.into()) }, id: "a".into() }));
    for (head, party) in [("aa", "them"), ("bb", "us"), ("aa", "us")] {
        assert!(host.waits(ours));
        host.hear(json!({ "tag": "Committed", "headId": head, "party": { "vkey": party }, "utxo": {} }));
    }
    assert!(host.is_done(ours));
    host.hear_tag("HeadIsAborted");
    assert_eq!(host.failure(aborted).1, "The head was aborted before it took the commit.");
}

#[test]
fn a_heads_status_says_how_it_takes_funds() {
    let intake = |status| HeadIntake::of(HeadState { status, head_id: Some("aa".into()), contestation_deadline: None });
    assert!(intake(HeadStatus::Open).unwrap().recovery_advice("ff").unwrap().contains(r#"recover("ff")"#));
    assert_eq!(intake(HeadStatus::Initializing), Ok(HeadIntake::Commit { head: Some("aa".into()) }));
    assert_eq!(intake(HeadStatus::Initializing).unwrap().recovery_advice("ff"), None);
    assert_eq!(intake(HeadStatus::Closed).unwrap_err().code, 1);
}
