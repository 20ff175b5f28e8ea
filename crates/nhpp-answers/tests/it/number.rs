//! The rules for rounding. They are private, and a unit test would compile the whole crate again.

#[allow(dead_code, unused_imports, reason = "the library uses the rest")]
#[path = "../../src/number.rs"]
mod rules;

use self::rules::*;

#[test]
fn numbers_keep_their_size_and_lose_their_noise() {
    for (value, shown) in [
        (33.40846, "33.41"),
        (0.003_090_04, "0.00309"),
        (88_682.4, "88682"),
        (1200.0, "1200"),
        (-0.0, "0"),
        (9.99996, "10"),
        (-8.583_44e-16, "-8.583e-16"),
        (2e15, "2e15"),
    ] {
        assert_eq!(short(value), shown);
    }
    assert_eq!(
        [7.144e-7, 0.0, 0.25].map(expected),
        ["under 0.01", "0", "0.25"]
    );
    assert_eq!(percent(0.07), "7%");
    assert_eq!(percent(0.999_999_9), "99.99999%");
}
