//! Order, limits, sharing, and what ends a request from outside.

use super::fixtures::{ORIGIN, caller, from_site, from_wallet, grant, profile, signable, site, target};
use crate::approval::{Effect, Effects, Event, Lapse, MAX_WAITING, Queue, Reason, Site, Stage, Subject};

fn to_sign() -> Subject {
    Subject::of(&signable(100))
}

/// The request's id is also its call's, and the page is named after its origin.
fn ask(queue: &mut Queue, id: &str, site: Site, subject: Subject) -> Option<(String, Effects)> {
    let caller = caller(id, &site.origin);
    queue.add_call(from_site(id, site, subject), caller)
}

fn opened(effects: &Effects) -> Vec<&str> {
    effects.iter().filter(|(_, effect)| matches!(effect, Effect::OpenWindow(_))).map(|(id, _)| id.as_str()).collect()
}

fn stage<'a>(queue: &'a Queue, id: &str) -> &'a Stage {
    queue.find(id).unwrap().stage()
}

fn stored(queue: &Queue) -> Queue {
    serde_json::from_str(&serde_json::to_string(queue).unwrap()).unwrap()
}

#[test]
fn the_next_window_opens_only_once_the_last_has_closed() {
    let mut queue = Queue::default();
    assert_eq!(opened(&ask(&mut queue, "a", site(ORIGIN), to_sign()).unwrap().1), ["a"]);
    for id in ["b", "c"] {
        assert!(opened(&ask(&mut queue, id, site(ORIGIN), to_sign()).unwrap().1).is_empty());
    }
    queue.step("a", Event::WindowOpened(7)).unwrap();
    assert!(opened(&queue.step("a", Event::Declined(Reason::User)).unwrap()).is_empty());
    assert_eq!(opened(&queue.step_all(&Event::WindowClosed(7))), ["b"]);
}

#[test]
fn an_origin_and_a_tabs_frames_each_have_a_limit() {
    let mut queue = Queue::default();
    let frame = |number: usize| Site { is_frame: true, ..site(&format!("https://{number}.example")) };
    for number in 0..=MAX_WAITING {
        let is_taken = number < MAX_WAITING;
        assert_eq!(ask(&mut queue, &format!("top {number}"), site(ORIGIN), to_sign()).is_some(), is_taken);
        assert_eq!(ask(&mut queue, &format!("frame {number}"), frame(number), Subject::Connect).is_some(), is_taken);
    }
    assert_eq!(ask(&mut queue, "top 3", site(ORIGIN), to_sign()).unwrap().0, "top 3", "a repeated call is no new one");
    assert!(ask(&mut queue, "other tab", Site { tab: 2, ..frame(99) }, Subject::Connect).is_some());

    // After a stop, those whose calls have not come again give way, but not the one on screen.
    let mut queue = stored(&queue);
    assert!(ask(&mut queue, "new", site(ORIGIN), to_sign()).is_some());
    assert_eq!((stage(&queue, "top 0"), stage(&queue, "top 1")), (&Stage::Asked, &Stage::Declined(Reason::Superseded)));
}

#[test]
fn calls_for_the_same_access_share_a_request_until_their_last_page_goes() {
    let mut queue = Queue::default();
    for tab in ["first", "second"] {
        let (id, _) = queue.add_call(from_site(tab, site(ORIGIN), Subject::Connect), caller(tab, tab)).unwrap();
        assert_eq!(id, "first");
    }
    queue.step_all(&Event::PageGone(caller("", "first").page));
    assert_eq!(stage(&queue, "first"), &Stage::Asked);
    queue.step_all(&Event::PageGone(caller("", "second").page));
    assert_eq!(stage(&queue, "first"), &Stage::Declined(Reason::PageGone));
}

#[test]
fn a_page_takes_all_its_requests_with_it_and_is_asked_about_anew_if_it_returns() {
    let mut queue = Queue::default();
    for (id, origin) in [("a", ORIGIN), ("b", ORIGIN), ("other", "https://other.example")] {
        ask(&mut queue, id, site(origin), to_sign());
    }
    queue.step("a", Event::WindowOpened(7)).unwrap();
    let effects = queue.step_all(&Event::PageGone(caller("", ORIGIN).page));
    assert!(effects.iter().any(|(_, effect)| matches!(effect, Effect::CloseWindow(7))));
    assert_eq!(opened(&queue.step_all(&Event::WindowClosed(7))), ["other"]);

    let (id, _) = queue.add_call(from_site("anew", site(ORIGIN), to_sign()), caller("a", "second visit")).unwrap();
    assert_eq!(stage(&queue, &id), &Stage::Asked);
}

#[test]
fn moving_or_disconnecting_a_site_ends_its_requests_and_no_others() {
    let (mut queue, mut profile) = (Queue::default(), profile());
    let origins = ["https://moved.example", "https://revoked.example", ORIGIN];
    profile.grants = origins.map(grant).into();
    for origin in origins {
        ask(&mut queue, origin, site(origin), to_sign());
    }
    queue.add_own(from_wallet("own", &signable(100)));
    profile.grants[0].moves += 1;
    profile.grants.remove(1);
    queue.follow(Some(&profile));
    let lapsed = |lapse| Stage::Declined(Reason::Lapsed(lapse));
    let stages = origins.map(|origin| stage(&queue, origin).clone());
    assert_eq!(stages, [lapsed(Lapse::SiteMoved), lapsed(Lapse::SiteDisconnected), Stage::Asked]);

    assert_eq!(stage(&queue, "own"), &Stage::Asked);
    queue.follow(None);
    assert_eq!(stage(&queue, "own"), &lapsed(Lapse::AccountGone));
}

#[test]
fn the_wallet_opens_no_window_and_its_new_request_ends_its_last() {
    let mut queue = Queue::default();
    for id in ["first", "second"] {
        assert!(opened(&queue.add_own(from_wallet(id, &signable(100)))).is_empty());
    }
    assert_eq!(
        (stage(&queue, "first"), stage(&queue, "second")),
        (&Stage::Declined(Reason::Superseded), &Stage::Asked)
    );
}

#[test]
fn the_last_sixteen_answers_are_kept_and_no_page_pushes_out_the_wallets() {
    let mut queue = Queue::default();
    queue.add_own(from_wallet("own", &signable(100)));
    queue.step("own", Event::Declined(Reason::User)).unwrap();
    for number in 0..20 {
        let id = number.to_string();
        ask(&mut queue, &id, site(ORIGIN), to_sign());
        queue.step(&id, Event::WindowOpened(number)).unwrap();
        queue.step_all(&Event::WindowClosed(number));
    }
    let kept: Vec<_> = (0..20).filter(|number| queue.find_call(ORIGIN, &number.to_string()).is_some()).collect();
    assert_eq!(kept, (4..20).collect::<Vec<_>>());
    assert!(queue.find("own").is_some());
}

#[test]
fn a_window_in_which_a_wallet_is_being_made_outlives_its_page_until_that_is_done() {
    let mut queue = Queue::default();
    ask(&mut queue, "a", site(ORIGIN), Subject::Connect);
    queue.step("a", Event::WindowOpened(7)).unwrap();
    assert!(queue.step_all(&Event::PageGone(caller("", ORIGIN).page)).is_empty());
    queue.step("a", Event::Offered(target())).unwrap();
    assert_eq!(stage(&queue, "a"), &Stage::Declined(Reason::PageGone));
}
