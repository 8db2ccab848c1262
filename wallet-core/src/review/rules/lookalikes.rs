//! Addresses and tokens that are made to pass for others.

use std::cell::LazyCell;

use crate::ledger::{Address, AssetId};
use crate::review::finding::{Finding, Payment};
use crate::review::subject::Subject;
use crate::review::text::is_hidden;

const CHECKSUM_LETTERS: usize = 6;
const NAMES_OF_ADA: [&str; 5] = ["ada", "tada", "₳", "lovelace", "cardano"];

pub fn address(Subject { context, effect, .. }: &Subject) -> Option<Finding> {
    let known: LazyCell<Vec<(&Address, String)>, _> = LazyCell::new(|| {
        context.addresses.iter().chain(&context.payees.paid).map(|address| (address, address.to_string())).collect()
    });
    effect.recipients.iter().filter(|to| !context.payees.paid.contains(&to.address)).find_map(|to| {
        let text = to.address.to_string();
        // With the same payment part, the same party gets the funds.
        let differs = |other: &Address| other.payment().is_none() || other.payment() != to.address.payment();
        let (original, _) = known
            .iter()
            .find(|(other, other_text)| differs(other) && *other_text != text && resembles(&text, other_text))?;
        Some(Finding::LookalikeAddress {
            payment: Payment { value: to.value.clone(), address: to.address.clone() },
            original: (*original).clone(),
            is_ours: context.addresses.contains(original),
        })
    })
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

pub fn token(Subject { context, effect, .. }: &Subject) -> Option<Finding> {
    let look_of_token = |token: &AssetId| look_of(token.label().map_or(token.name(), |(_, name)| name));
    let held: LazyCell<Vec<(&AssetId, Vec<u8>)>, _> =
        LazyCell::new(|| context.balance.assets().map(|(token, _)| (token, look_of_token(token))).collect());
    effect.net.assets().filter(|(_, quantity)| *quantity > 0).find_map(|(token, quantity)| {
        let look = look_of_token(token);
        if NAMES_OF_ADA.iter().any(|name| look_of(name.as_bytes()) == look) {
            return Some(Finding::LookalikeToken { token: *token, quantity, original: None });
        }
        if look.is_empty() || context.balance.quantity_of(token) > 0 {
            return None;
        }
        let (original, _) =
            held.iter().find(|(other, other_look)| *other_look == look && other.policy != token.policy)?;
        Some(Finding::LookalikeToken { token: *token, quantity, original: Some(**original) })
    })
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
                && !is_hidden(*letter)
                && !('\u{300}'..='\u{36f}').contains(letter)
    };
    text.chars().map(latin).filter(is_seen).collect::<String>().into_bytes()
}
