//! Activity as a file for spreadsheets (RFC 4180).

use super::{Activity, Flight};
use crate::ledger::{format_ada, format_quantity};
use crate::review::Tokens;

const HEADER: &str = "Date (UTC),Transaction,Status,Asset,Fingerprint,Amount,Fee (ADA),Note,Smallest units";

/// One row for each asset that a transaction moved, and none for one that failed to be sent. Every token must
/// have been looked up. The byte-order mark makes Excel read it as UTF-8.
pub fn to_csv(activity: &[Activity], date_of: &dyn Fn(u64) -> String, tokens: &Tokens) -> String {
    let mut csv = format!("\u{feff}{HEADER}\r\n");
    for Activity { id, time_ms, flight, effect } in activity {
        let status = match (flight.as_ref().map(Flight::of), effect) {
            (Some(Flight::Failed), _) => continue,
            (Some(Flight::Pending), _) => "pending",
            (Some(Flight::InDoubt), _) => "in doubt",
            (_, None) => "unreadable",
            (_, Some(effect)) if effect.has_failed => "script failed",
            (_, Some(effect)) if effect.is_doubtful => "confirmed (figures unverified)",
            _ => "confirmed",
        };
        let start = format!("{},{id},{status}", if flight.is_none() { date_of(*time_ms) } else { String::new() });
        let Some(effect) = effect else {
            csv += &format!("{start},,,,,,\r\n");
            continue;
        };
        let (fee, note) = (
            effect.fee.map(|fee| number(format_ada(fee))).unwrap_or_default(),
            text(effect.note.as_deref().unwrap_or_default()),
        );
        let lovelace = effect.net.lovelace;
        csv += &format!("{start},ADA,,{},{fee},{note},{lovelace}\r\n", number(format_ada(lovelace)));
        for (asset, quantity) in effect.net.assets() {
            csv += &format!(
                "{start},{},{},{},,,{quantity}\r\n",
                text(&tokens.describe_token(asset)),
                asset.fingerprint(),
                number(format_quantity(quantity, tokens.decimals(asset).unwrap_or(0)))
            );
        }
    }
    csv
}

fn number(formatted: String) -> String {
    formatted.replace(',', "")
}

/// Others' words stay text. Where a list is split at semicolons or tabs, a formula could also start after one of those.
fn text(words: &str) -> String {
    let mut cell = String::from("\"");
    let mut may_start_cell = true;
    for letter in words.chars() {
        if may_start_cell && matches!(letter, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠') {
            cell.push('\'');
        }
        may_start_cell =
            matches!(letter, ';' | '\t' | '\n' | '\r') || may_start_cell && (letter.is_whitespace() || letter == '"');
        cell.extend(std::iter::repeat_n(letter, if letter == '"' { 2 } else { 1 }));
    }
    cell + "\""
}
