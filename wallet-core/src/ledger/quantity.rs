//! Quantities as people read them.

const ADA_DECIMALS: u32 = 6;

pub fn format_ada(lovelace: impl Into<i128>) -> String {
    format_quantity(lovelace.into(), ADA_DECIMALS)
}

/// With commas between thousands, and no zero at the end of the fraction.
pub fn format_quantity(quantity: i128, decimals: u32) -> String {
    let digits = format!("{:0>width$}", quantity.unsigned_abs(), width = decimals as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
    let mut text = String::from(if quantity < 0 { "-" } else { "" });
    for (position, digit) in whole.chars().enumerate() {
        if position > 0 && (whole.len() - position).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => text,
        fraction => format!("{text}.{fraction}"),
    }
}
