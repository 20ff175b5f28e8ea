use nhpp_math::numerals::*;

#[test]
fn numbers_keep_their_size_and_lose_spurious_digits() {
    for (value, expected) in [
        (0.0, "0"),
        (-0.0, "0"),
        (100.0, "100"),
        (999.6, "1,000"),
        (-12_345.0, "−12,300"),
        (123_456_789.0, "123,000,000"),
        (0.045, "0.045"),
        (1.2e-7, "1.2×10⁻⁷"),
        (1e12, "10¹²"),
        (f64::INFINITY, "∞"),
    ] {
        assert_eq!(in_prose(value, 3), expected);
    }
}
