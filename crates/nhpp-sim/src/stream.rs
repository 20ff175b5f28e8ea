//! Seeded random streams, and replication over them.

use rand::{Rng, RngExt, SeedableRng, rngs::ChaCha8Rng};
use rayon::prelude::*;

use crate::{Error, MAX_REPLICATES};

/// One of the 2⁶⁴ independent ChaCha8 streams of a seed. It gives the same bits on every platform.
///
/// For draws of your own, use [`uniform`](Self::uniform), or seed any generator from
/// [`next_u64`](Self::next_u64).
#[derive(Debug, PartialEq, Eq)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// The start of stream `index` of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(index);
        Self(rng)
    }

    /// The next 64 random bits.
    pub fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number from 0 up to 1, without 1.
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// For the nhpp crates. In the public API it would tie them to one version of `rand`.
    #[doc(hidden)]
    pub fn generator(&mut self) -> &mut ChaCha8Rng {
        &mut self.0
    }
}

/// Runs `job` `count` times on rayon's current thread pool, and returns the results in order.
///
/// Replicate i is given i and `Stream::new(seed, i)`, so the results are the same on any number of
/// threads, and one replicate can be repeated alone. All results are kept: return a summary from
/// `job`, not a whole log.
///
/// ```
/// use nhpp_sim::{Stream, replicate};
///
/// let draws = replicate(7, 100, |_, rng| rng.next_u64())?;
/// assert_eq!(draws[42], Stream::new(7, 42).next_u64());
/// # Ok::<(), nhpp_sim::Error>(())
/// ```
///
/// # Errors
///
/// When `count` is above [`MAX_REPLICATES`].
pub fn replicate<T: Send>(
    seed: u64,
    count: usize,
    job: impl Fn(usize, &mut Stream) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let remedy = "run the study in parts, each with its own seed";
    Error::check_size("replicates", count as f64, MAX_REPLICATES as f64, remedy)?;
    // Short runs keep a thread from being left with a long one while the others idle.
    let longest_run = count / (64 * rayon::current_num_threads());
    Ok((0..count)
        .into_par_iter()
        .with_max_len(longest_run.max(1))
        .map(|index| job(index, &mut Stream::new(seed, index as u64)))
        .collect())
}
