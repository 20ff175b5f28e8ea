//! Tests of fit. Each raises a false alarm for at most one seed in a million, so the suite, which
//! makes under a thousand of them, does for at most one set of seeds in a thousand.

use statrs::distribution::DiscreteCDF;

const FALSE_ALARM: f64 = 1e-6;

/// The Dvoretzky–Kiefer–Wolfowitz bound on the Kolmogorov distance, which holds for any law and
/// any sample size.
fn greatest_distance(size: usize) -> f64 {
    ((2.0 / FALSE_ALARM).ln() / (2.0 * size as f64)).sqrt()
}

#[track_caller]
pub fn assert_uniform(values: impl IntoIterator<Item = f64>, case: &str) {
    let mut values: Vec<f64> = values.into_iter().collect();
    assert!(values.len() >= 500, "{case}: only {} values", values.len());
    values.sort_by(f64::total_cmp);
    let size = values.len() as f64;
    for (rank, value) in values.iter().enumerate() {
        let distance = (value - (rank as f64 + 0.5) / size).abs() + 0.5 / size;
        assert!(
            distance < greatest_distance(values.len()),
            "{case}: off by {distance} at {value}"
        );
    }
}

#[track_caller]
pub fn assert_counts(
    counts: impl IntoIterator<Item = u64>,
    law: &impl DiscreteCDF<u64, f64>,
    case: &str,
) {
    let mut counts: Vec<u64> = counts.into_iter().collect();
    assert!(counts.len() >= 500, "{case}: only {} counts", counts.len());
    counts.sort_unstable();
    for k in counts[0].saturating_sub(1)..=counts[counts.len() - 1] {
        let share = counts.partition_point(|&count| count <= k) as f64 / counts.len() as f64;
        let distance = (share - law.cdf(k)).abs();
        assert!(
            distance < greatest_distance(counts.len()),
            "{case}: off by {distance} at {k}"
        );
    }
}
