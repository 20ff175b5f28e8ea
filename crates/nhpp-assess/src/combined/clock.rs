//! The clock on which the rate wanders: the logarithm of age, as on a Duane plot.

/// Ages are counted from this share of the log's length before its origin, so that the logarithm
/// is finite there and the first few failures do not dominate the fit.
const AGE_OFFSET: f64 = 0.055;

/// Turns the user's times into numbers that are free of their unit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    pub origin: f64,
    pub end: f64,
}

impl Clock {
    pub fn length(self) -> f64 {
        self.end - self.origin
    }

    /// The age at the end of the log, in the user's unit. Times `exp(log_age)`, it is the age at any
    /// time, and so the slope of time against log-age.
    pub fn final_age(self) -> f64 {
        (1.0 + AGE_OFFSET) * self.length()
    }

    /// The logarithm of the age at `time` over the age at the end of the log.
    pub fn log_age(self, time: f64) -> f64 {
        ((time - self.end) / self.final_age()).ln_1p()
    }

    /// How many of the log's lengths past its end `log_age` lies.
    pub fn lengths_ahead(log_age: f64) -> f64 {
        (1.0 + AGE_OFFSET) * log_age.exp_m1()
    }

    /// The inverse of that.
    pub fn log_age_ahead(lengths: f64) -> f64 {
        (lengths / (1.0 + AGE_OFFSET)).ln_1p()
    }
}
