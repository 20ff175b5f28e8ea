//! Seeded random streams, and replication over them.

use std::convert::Infallible;

use rand::{SeedableRng, TryRng, rngs::ChaCha8Rng};
use rayon::prelude::*;

/// One of the 2⁶⁴ independent ChaCha8 streams of a seed. It implements [`rand::Rng`], and gives
/// the same bits on every platform.
#[derive(Debug, PartialEq, Eq)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// The start of stream `index` of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(index);
        Self(rng)
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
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
/// use rand::Rng;
///
/// let draws = replicate(7, 100, |_, rng| rng.next_u64());
/// assert_eq!(draws[42], Stream::new(7, 42).next_u64());
/// ```
pub fn replicate<T: Send>(
    seed: u64,
    count: usize,
    job: impl Fn(usize, &mut Stream) -> T + Sync,
) -> Vec<T> {
    // Short runs keep a thread from being left with a long one while the others idle.
    let longest_run = count / (64 * rayon::current_num_threads());
    (0..count)
        .into_par_iter()
        .with_max_len(longest_run.max(1))
        .map(|index| job(index, &mut Stream::new(seed, index as u64)))
        .collect()
}
