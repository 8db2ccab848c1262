use proptest::prelude::*;
use serde_json::{Value as Json, json};

use super::host::{Host, RESEND_AFTER_MS, START_MS, tags_of, transaction};
use crate::chain::hydra::session::HeadCommand::{Close, Fanout, NewTx, Watch};
use crate::chain::hydra::session::{HeadEvent, HeadIntake};

fn event(seq: u64) -> Json {
    json!({ "tag": "NetworkConnected", "seq": seq })
}

fn seqs_announced(host: &Host) -> Vec<u64> {
    host.announced.iter().filter_map(|text| serde_json::from_str::<Json>(text).unwrap()["seq"].as_u64()).collect()
}

#[test]
fn the_first_attempt_is_not_repeated() {
    let mut host = Host::dialling();
    let call = host.call(Close);
    host.fire_next_timer();
    let failure = host.connected.clone().flatten().unwrap();
    assert_eq!(
        (failure.code, &*failure.info),
        (-2, "Could not connect to the Hydra node: it sent no Greetings in time.")
    );
    assert_eq!(host.failure(call), (1, "The node could not be reached, before Close could be sent.", None));
    assert!(host.timers.is_empty());
}

#[test]
fn pauses_double_up_to_ten_seconds_and_start_afresh_after_greetings() {
    let mut host = Host::greeted("Open");
    (0..9).for_each(|_| host.lose_connection());
    assert_eq!(host.session.status(), None);
    host.greet("Open");
    host.lose_connection();
    let pauses: Vec<_> = host.dialled.windows(2).map(|pair| pair[1].1 - pair[0].1).collect();
    assert_eq!(pauses, [100, 200, 400, 800, 1600, 3200, 6400, 10_000, 10_000, 100]);
    assert_eq!([&host.dialled[0].0, &host.dialled[1].0], ["ws://node?history=no", "ws://node?history=yes"]);
}

#[test]
fn each_event_is_announced_once_even_after_the_node_lost_its_log() {
    let mut host = Host::greeted("Open");
    host.hear(event(1));
    host.lose_connection();
    (0..4).for_each(|seq| host.hear(event(seq)));
    host.greet("Open");
    (3..5).for_each(|seq| host.hear(event(seq)));
    host.lose_connection();
    host.greet("Idle");
    host.hear(event(0));
    assert_eq!(seqs_announced(&host), [1, 2, 3, 4, 0]);
}

#[test]
fn a_history_with_no_mark_tells_no_status_and_only_its_late_part_is_announced() {
    let mut host = Host::greeted("Open");
    let call = host.call(Close);
    host.lose_connection();
    for (seq, time_ms) in [(0, START_MS - 1000), (1, START_MS - 999)] {
        host.hear(json!({ "tag": "HeadIsClosed", "headId": "old", "seq": seq, "timestamp": time_ms.to_string() }));
    }
    host.greet("Open");
    assert!(host.waits(call));
    assert_eq!(seqs_announced(&host), [1]);
}

#[test]
fn a_command_in_doubt_is_sent_again_only_after_its_wait() {
    let mut host = Host::greeted("Open");
    host.call(Close);
    host.lose_connection();
    host.greet("Open");
    let greeted_at_ms = host.now_ms;
    host.fire_next_timer();
    assert_eq!((host.now_ms - greeted_at_ms, host.sent.len()), (RESEND_AFTER_MS.into(), 1));
    host.answer_checks(false);
    assert_eq!(tags_of(&host.sent), ["Close", "Close"]);
}

#[test]
fn new_greetings_settle_what_was_answered_meanwhile() {
    let mut host = Host::greeted("Open");
    let call = host.call(Close);
    host.lose_connection();
    host.greet("Closed");
    assert!(host.is_done(call) && host.sent.len() == 1 && host.timers.is_empty());
}

#[test]
fn a_transaction_in_doubt_holds_back_later_commands_until_it_is_checked() {
    for (has_taken_effect, expected) in [(true, &["NewTx", "Close"][..]), (false, &["NewTx", "NewTx", "Close"])] {
        let mut host = Host::greeted("Open");
        let call = host.call(NewTx { tx: transaction(1).0 });
        host.lose_connection();
        host.call(Close);
        host.greet("Open");
        let greeted_at_ms = host.now_ms;
        host.fire_next_timer();
        assert_eq!((host.now_ms - greeted_at_ms, host.sent.len()), (5000, 1));
        host.answer_checks(has_taken_effect);
        assert_eq!(tags_of(&host.sent), expected);
        assert_eq!(host.is_done(call), has_taken_effect);
    }
}

#[test]
fn a_check_from_before_another_drop_counts_for_nothing() {
    let mut host = Host::greeted("Open");
    host.call(NewTx { tx: transaction(1).0 });
    host.lose_connection();
    host.greet("Open");
    host.fire_next_timer();
    host.lose_connection();
    host.greet("Open");
    assert_eq!(host.checks.len(), 1);
    host.answer_checks(false);
    assert_eq!(host.sent.len(), 1);
}

#[test]
fn a_watch_that_starts_while_down_sees_the_history() {
    let mut host = Host::greeted("Open");
    host.lose_connection();
    let call = host.call(Watch { intake: HeadIntake::Deposit, id: "a".into() });
    host.hear(json!({ "tag": "CommitFinalized", "depositTxId": "a", "seq": 7 }));
    assert!(host.is_done(call));
}

#[test]
fn a_disconnect_says_of_each_command_whether_it_was_sent() {
    let mut host = Host::greeted("Open");
    let sent = host.call(Close);
    host.lose_connection();
    let unsent = host.call(Fanout);
    host.step(HeadEvent::Disconnect);
    let late = host.call(Close);
    assert_eq!(
        host.failure(sent).1,
        "disconnect() was called, waiting for the end of Close. It may still take effect."
    );
    assert_eq!(host.failure(unsent), (1, "disconnect() was called, before Fanout could be sent.", None));
    assert_eq!(host.failure(late), (1, "The provider was disconnected before Close was sent.", None));
}

proptest! {
    #[test]
    fn in_any_order_of_events_nothing_is_sent_while_down_and_every_call_ends(
        moves in prop::collection::vec((0..8_u8, 0..3_u8), 0..40),
    ) {
        let mut host = Host::greeted("Open");
        for (kind, which) in moves {
            let (sent_before, (tx, id)) = (host.sent.len(), transaction(which));
            match kind {
                0 => _ = host.call(NewTx { tx }),
                1 => _ = host.call(Close),
                2 => host.hear(json!({ "tag": "TxValid", "transactionId": id })),
                3 => host.step(HeadEvent::Dropped { cause: None }),
                4 => host.greet(if which == 0 { "Closed" } else { "Open" }),
                5 => host.answer_checks(which == 0),
                _ => host.fire_next_timer(),
            }
            prop_assert!(host.session.status().is_some() || host.sent.len() == sent_before);
        }
        host.step(HeadEvent::Disconnect);
        prop_assert!(host.outcomes.iter().all(Option::is_some) && host.timers.is_empty());
    }
}
