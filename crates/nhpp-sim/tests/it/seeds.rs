//! What a seed decides.

use nhpp_sim::{Stream, replicate};
use rayon::ThreadPoolBuilder;

use crate::{both_methods, process};

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for simulator in both_methods(&process("power-law", &[2.0, 0.6])) {
        let draw = |rng: &mut Stream| simulator.until(100.0, rng).unwrap();
        let alone: Vec<_> = (0..300)
            .map(|index| (index, draw(&mut Stream::new(9, index as u64))))
            .collect();
        for threads in [1, 2, 5] {
            let pool = ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            assert_eq!(
                pool.install(|| replicate(9, 300, |index, rng| (index, draw(rng))).unwrap()),
                alone
            );
        }
        assert_ne!(alone[0].1, draw(&mut Stream::new(10, 0)));
    }
}

/// A change here changes every seeded result that users have. Last bits vary by platform.
#[test]
fn seeded_draws_stay_the_same() {
    let draws = both_methods(&process("goel-okumoto", &[30.0, 0.1])).map(|simulator| {
        format!(
            "{:.8?}",
            simulator.first(3, &mut Stream::new(1, 2)).unwrap()
        )
    });
    assert_eq!(
        draws,
        [
            "[1.35823032, 1.88274050, 2.21693519]",
            "[0.47496289, 1.26804362, 1.67219271]"
        ]
    );
}
