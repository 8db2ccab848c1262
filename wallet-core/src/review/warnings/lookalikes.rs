//! Warnings about addresses and tokens that are made to pass for others.

use super::{Warning, WarningCode};
use crate::ledger::{Address, AssetId, format_quantity};
use crate::review::amounts::describe_value;
use crate::review::subject::Subject;

const CHECKSUM_LETTERS: usize = 6;
const NAMES_OF_ADA: [&str; 5] = ["ada", "tada", "₳", "lovelace", "cardano"];

pub fn address(Subject { context, effect, .. }: &Subject) -> Option<Warning> {
    let (addresses, recipients) =
        (&context.addresses, effect.recipients.iter().filter(|to| !context.payees.contains(&to.address)));
    let ours = addresses.iter().map(|address| (address, "your own address"));
    let known = ours.chain(context.payees.iter().map(|address| (address, "an address that you have paid,")));
    let mut spelled = None;
    for recipient in recipients {
        let text = recipient.address.to_string();
        let spelled: &Vec<(&Address, &str, String)> = spelled.get_or_insert_with(|| {
            known.clone().map(|(address, whose)| (address, whose, address.to_string())).collect()
        });
        // With the same payment part, the same party gets the funds.
        let differs = |other: &Address| other.payment().is_none() || other.payment() != recipient.address.payment();
        if let Some((_, whose, other)) = spelled
            .iter()
            .find(|(other, _, other_text)| differs(other) && *other_text != text && resembles(&text, other_text))
        {
            let message = format!(
                "{} goes to {text}, which begins and ends like {whose} {other}, but belongs to someone else.",
                describe_value(&recipient.value)
            );
            return Some(WarningCode::LookalikeAddress.saying(message));
        }
    }
    None
}

/// The letters after the prefix are compared. The first of them is the same in most addresses.
fn resembles(text: &str, other: &str) -> bool {
    let prefix =
        if text.starts_with("addr") { text.find('1').map_or(0, |position| position + 1) } else { "DdzFFzCqr".len() };
    let start = text.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count().saturating_sub(prefix);
    let end = |skipped| text.bytes().rev().zip(other.bytes().rev()).skip(skipped).take_while(|(a, b)| a == b).count();
    // One wallet's addresses all end alike before the checksum, so there more of the start must agree.
    start >= 3 && end(0) >= 3 && start + end(0) >= 7 || start >= 8 && end(CHECKSUM_LETTERS) >= 4
}

pub fn token(Subject { context, effect, .. }: &Subject) -> Option<Warning> {
    let held = &context.balance;
    let mut looks_of_held = None;
    for (asset, quantity) in effect.net.assets().filter(|(_, quantity)| *quantity > 0) {
        let look = look_of(asset.label().map_or(asset.name(), |(_, name)| name));
        let original = if NAMES_OF_ADA.iter().any(|name| look_of(name.as_bytes()) == look) {
            "ADA, and is not".into()
        } else if look.is_empty() || held.quantity_of(asset) > 0 {
            continue;
        } else {
            let looks: &Vec<(Vec<u8>, &AssetId)> = looks_of_held.get_or_insert_with(|| {
                held.assets()
                    .map(|(held, _)| (look_of(held.label().map_or(held.name(), |(_, name)| name)), held))
                    .collect()
            });
            let Some((_, original)) =
                looks.iter().find(|(other_look, other)| *other_look == look && other.policy != asset.policy)
            else {
                continue;
            };
            format!("your token {}, but has another policy", original.fingerprint())
        };
        let message = format!(
            "You would get {} of the token {}. It is named like {original}. It may be worthless.",
            format_quantity(quantity, 0),
            asset.fingerprint()
        );
        return Some(WarningCode::LookalikeToken.saying(message));
    }
    None
}

/// Pairs of a letter and the Latin one that it passes for.
const DOUBLES: &str =
    "АaВbЕeКkМmНhОoРpСcТtУyХxІlЈjЅsаaеeоoрpсcуyхxіlјjѕsԁdԀdΑaΒbΕeΖzΗhΙlΚkΜmΝnΟoΡpΤtΥyΧxαaοoνvɑaᎪaᎠdꓮaꓓdⅮdⅾd0o1lil|l";

/// A name as the eye takes it: without case, spaces, marks or hidden characters, and with doubles made Latin.
fn look_of(name: &[u8]) -> Vec<u8> {
    let Ok(text) = std::str::from_utf8(name) else { return name.to_vec() };
    let doubles = DOUBLES.chars().step_by(2).zip(DOUBLES.chars().skip(1).step_by(2));
    let latin = |letter: char| {
        let letter = match u32::from(letter) {
            wide @ 0xff01..=0xff5e => char::from((wide - 0xfee0) as u8),
            // The mathematical alphabets: bold, italic and so on.
            styled @ 0x1d400..=0x1d6a3 => char::from(b'a' + ((styled - 0x1d400) % 26) as u8),
            _ => letter,
        };
        let letter = letter.to_ascii_lowercase();
        doubles.clone().find(|(double, _)| *double == letter).map_or(letter, |(_, latin)| latin)
    };
    let is_seen = |letter: &char| {
        letter.is_ascii_alphanumeric()
            || !letter.is_ascii()
                && !letter.is_whitespace()
                && !crate::review::text::is_hidden(*letter)
                && !('\u{300}'..='\u{36f}').contains(letter)
    };
    text.chars().map(latin).filter(is_seen).collect::<String>().into_bytes()
}
