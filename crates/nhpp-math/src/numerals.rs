//! Numbers in writing, which the sentences of an answer and the axes of a plot share.

/// `value` to `digits` significant digits, or to all its whole digits if those are more.
pub fn significant(value: f64, digits: i32) -> String {
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e9).contains(&value.abs()) {
        let decimals = (digits - 1 - value.abs().log10().floor() as i32).max(0) as usize;
        trimmed(&format!("{value:.decimals$}"))
    } else {
        let text = format!("{value:.*e}", digits as usize - 1);
        match text.split_once('e') {
            Some((mantissa, exponent)) => format!("{}e{exponent}", trimmed(mantissa)),
            None => text,
        }
    }
}

/// `value` to at most `digits` significant digits: `12,300`, `0.045` or `1.2×10⁻⁷`.
pub fn in_prose(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    let rounded = format!("{:.*e}", digits - 1, value)
        .parse()
        .unwrap_or(value);
    typeset(&significant(rounded, digits as i32))
}

/// A plain number, with a true minus sign, commas between its thousands, and a power of ten.
pub fn typeset(number: &str) -> String {
    let (sign, size) = match number.strip_prefix('-') {
        Some(size) => ("−", size),
        None => ("", number),
    };
    match size.split_once('e') {
        _ if size == "inf" => format!("{sign}∞"),
        Some(("1", exponent)) => format!("{sign}10{}", superscript(exponent)),
        Some((mantissa, exponent)) => format!("{sign}{mantissa}×10{}", superscript(exponent)),
        None => format!("{sign}{}", grouped(size)),
    }
}

fn grouped(number: &str) -> String {
    let whole = number.find('.').unwrap_or(number.len());
    let mut text = number.to_owned();
    for at in (1..whole).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

fn superscript(exponent: &str) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    exponent.chars().map(raised).collect()
}
