use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng};

use fearless_simd::Level;
use nhpp_math::kernels::*;

/// Every instruction set that this processor can run.
fn levels() -> Vec<Level> {
    let best = Level::new();
    #[allow(unused_mut, reason = "only x86 has levels between these two")]
    let mut levels = vec![best, Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ]
        .into_iter()
        .flatten(),
    );
    levels
}

/// Edge cases, random bit patterns, and random numbers at each scale where the functions change.
fn arguments() -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut values = vec![
        f64::NAN,
        f64::INFINITY,
        f64::MAX,
        f64::MIN_POSITIVE,
        5e-324,
        0.0,
    ];
    for edge in [
        1.0,
        0.5,
        2f64.sqrt(),
        2f64.sqrt() - 1.0,
        40.0,
        f64::MAX.ln(),
        -(5e-324f64.ln()),
        2f64.powi(53),
    ] {
        values.extend([edge.next_down(), edge, edge.next_up()]);
    }
    for _ in 0..20_000 {
        values.push(f64::from_bits(rng.random()));
        values.push(f64::from_bits(rng.random_range(0..1 << 52)));
        values.push(1.0 + rng.random_range(-40.0..0.0f64).exp());
        values.push(1.0 - rng.random_range(-40.0..0.0f64).exp());
        values
            .extend([1e-15, 1e-6, 1.0, 3.0, 50.0, 760.0].map(|scale| scale * rng.random::<f64>()));
    }
    values.iter().flat_map(|&x| [x, -x]).collect()
}

fn within_ulps(ours: f64, reference: f64, ulps: u64) -> bool {
    if !(ours.is_finite() && reference.is_finite()) {
        return ours == reference || ours.is_nan() && reference.is_nan();
    }
    ours == reference || ours.to_bits().abs_diff(reference.to_bits()) <= ulps
}

fn check_map(map: at_level::Map, public: fn(&mut [f64]), reference: fn(f64) -> f64) {
    let arguments = arguments();
    let mut results = arguments.clone();
    public(&mut results);
    for (&x, &y) in arguments.iter().zip(&results) {
        assert!(
            within_ulps(y, reference(x), 2),
            "at {x:e}: {y:e}, not {:e}",
            reference(x)
        );
    }
    for level in levels() {
        for len in (0..=40).chain([arguments.len()]) {
            let mut again = arguments[..len].to_vec();
            map(level, &mut again);
            assert!(
                again
                    .iter()
                    .zip(&results)
                    .all(|(&a, &b)| within_ulps(a, b, 0)),
                "{level:?}, {len} values"
            );
        }
    }
}

#[test]
fn maps_match_std_with_the_same_bits_at_every_level_and_length() {
    check_map(at_level::EXP, exp_in_place, f64::exp);
    check_map(at_level::EXP_M1, exp_m1_in_place, f64::exp_m1);
    check_map(at_level::LN, ln_in_place, f64::ln);
    check_map(at_level::LN_1P, ln_1p_in_place, f64::ln_1p);
}

type Sum<T> = fn(&[f64], &[f64], f64, f64) -> T;

fn check_sum(
    sum: at_level::Sums,
    all: Sum<[f64; 6]>,
    value: Sum<f64>,
    reference: fn(f64) -> [f64; 3],
) {
    for z in arguments()
        .into_iter()
        .step_by(3)
        .chain([f64::NEG_INFINITY, f64::INFINITY])
    {
        let [f, first, _, second, ..] = all(&[0.0], &[1.0], 0.0, z);
        for (ours, expected) in [f, first, second].into_iter().zip(reference(z)) {
            assert!(
                within_ulps(ours, expected, 8),
                "at {z:e}: {ours:e}, not {expected:e}"
            );
        }
    }
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for len in 0..200 {
        let x: Vec<f64> = (0..len).map(|_| rng.random_range(-5.0..5.0)).collect();
        let w: Vec<f64> = (0..len).map(|_| rng.random_range(-1.0..3.0)).collect();
        let (slope, offset) = (rng.random_range(-3.0..3.0), rng.random_range(-9.0..9.0));
        let sums = all(&x, &w, slope, offset);
        for (ours, (order, power)) in
            sums.into_iter()
                .zip([(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)])
        {
            let terms = x
                .iter()
                .zip(&w)
                .map(|(x, w)| w * reference(slope * x + offset)[order] * x.powi(power));
            let size: f64 = terms.clone().map(f64::abs).sum();
            assert!(
                (ours - terms.sum::<f64>()).abs() <= 4e-15 * size,
                "{len} values"
            );
        }
        assert_eq!(value(&x, &w, slope, offset), sums[0]);
        for level in levels() {
            assert_eq!(sum(level, &x, &w, slope, offset), sums, "{level:?}");
        }
    }
}

#[test]
fn sums_match_scalar_ones_with_the_same_bits_at_every_level() {
    check_sum(at_level::SUM_EXP_M1, sum_exp_m1, sum_exp_m1_value, |z| {
        [z.exp_m1(), z.exp(), z.exp()]
    });
    check_sum(
        at_level::SUM_SOFTPLUS,
        sum_softplus,
        sum_softplus_value,
        |z| {
            let small = (-z.abs()).exp();
            let first = if z < 0.0 { small } else { 1.0 } / (1.0 + small);
            [
                z.max(0.0) + small.ln_1p(),
                first,
                small / (1.0 + small).powi(2),
            ]
        },
    );
}

#[test]
fn an_overflow_in_any_position_gives_infinity() {
    for len in 1..20 {
        for position in 0..len {
            let mut x = vec![-1.0; len];
            x[position] = 800.0;
            assert_eq!(
                sum_exp_m1(&x, &vec![1.0; len], 1.0, 0.0),
                [f64::INFINITY; 6]
            );
        }
    }
}

#[test]
#[cfg(target_endian = "little")]
fn exponentials_come_from_the_words_of_chacha8() {
    let seed: [u8; 32] = ChaCha8Rng::seed_from_u64(3).random();
    let key = std::array::from_fn(|i| u32::from_le_bytes(seed.as_chunks().0[i]));
    let mut reference = ChaCha8Rng::from_seed(seed);
    let blocks: Vec<[u32; 16]> = (0..64).map(|_| reference.random()).collect();
    let mut values = [0.0; 512];
    fill_exponential(key, &mut values);
    for (i, &value) in values.iter().enumerate() {
        let (block, word) = (i / 128 * 16 + i % 8 * 2, i / 8 % 16);
        let bits = u64::from(blocks[block + 1][word]) << 32 | u64::from(blocks[block][word]);
        let uniform = ((bits >> 12) as f64 + 0.5) * f64::EPSILON;
        assert!(within_ulps(value, -uniform.ln(), 2), "value {i}");
    }
    for level in levels() {
        for len in 0..300 {
            let mut again = vec![0.0; len];
            at_level::fill_exponential(level, key, &mut again);
            assert_eq!(again, values[..len], "{level:?}");
        }
    }
}

#[test]
fn running_sums_and_order_match_plain_loops_at_every_length() {
    for len in 0..70 {
        let mut values: Vec<f64> = (1..=len).map(f64::from).collect();
        accumulate(&mut values, 0.5);
        let triangular = (1..=len).map(|i| 0.5 + f64::from(i * (i + 1) / 2));
        assert!(values.iter().copied().eq(triangular));
        assert!(is_ordered(&values));
        for (index, bad) in (1..values.len()).flat_map(|i| [(i, 0.0), (i, f64::NAN)]) {
            let mut spoilt = values.clone();
            spoilt[index] = bad;
            assert!(!is_ordered(&spoilt), "{bad} at {index} of {len}");
        }
    }
}

#[test]
fn close_values_share_one_logarithm() {
    for (first, step, inner) in [
        (0.0, 1e-6, -1.0),
        (0.5, 4.9e-6, -1.0),
        (3.0, 6e-5, 2.0),
        (0.0, 9e-4, -1.0),
    ] {
        let x: Vec<f64> = (0..1000).map(|i| first + step * f64::from(i)).collect();
        let mut got = x.clone();
        scaled_ln_1p_in_place(&mut got, inner, -2.0);
        for (x, got) in x.iter().zip(got) {
            let want = -2.0 * (inner * x).ln_1p();
            assert!(
                (got - want).abs() <= 4.0 * f64::EPSILON * want.abs(),
                "{x}: {got}, {want}"
            );
        }
    }
}
