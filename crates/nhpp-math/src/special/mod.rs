//! Special functions. An argument outside a function's domain gives NaN, never a panic.
//!
//! The incomplete gamma and beta functions come from `xsf`, which no other module calls, because
//! statrs's lose their accuracy in the tails and at large shapes. The tests hold each function to a
//! table of values from mpmath.

mod beta;

pub use beta::at_moderate_shapes as beta_at_moderate_shapes;

/// ln |Γ(x)|.
pub fn ln_gamma(x: f64) -> f64 {
    xsf::gammaln(x)
}

/// The digamma function ψ(x), the derivative of ln Γ(x), for x above 0.
pub fn digamma(x: f64) -> f64 {
    statrs::function::gamma::digamma(x)
}

/// The regularised lower incomplete gamma function P(a, x).
pub fn gamma_p(a: f64, x: f64) -> f64 {
    xsf::gammainc(a, x)
}

/// The regularised upper incomplete gamma function Q(a, x) = 1 − P(a, x).
pub fn gamma_q(a: f64, x: f64) -> f64 {
    xsf::gammaincc(a, x)
}

/// The x at which P(a, x) = p.
pub fn gamma_p_inverse(a: f64, p: f64) -> f64 {
    xsf::gammaincinv(a, p)
}

/// The x at which Q(a, x) = q.
pub fn gamma_q_inverse(a: f64, q: f64) -> f64 {
    xsf::gammainccinv(a, q)
}

/// The regularised incomplete beta function Iₓ(a, b).
pub fn beta_i(a: f64, b: f64, x: f64) -> f64 {
    beta::at_moderate_shapes(a, b, x).unwrap_or_else(|| xsf::betainc(a, b, x))
}

/// The x at which Iₓ(a, b) = p.
pub fn beta_i_inverse(a: f64, b: f64, p: f64) -> f64 {
    xsf::betaincinv(a, b, p)
}

/// The scaled complementary error function, exp(x²)·erfc(x).
pub fn erfcx(x: f64) -> f64 {
    xsf::erfcx(x)
}

/// The standard normal distribution function.
pub fn normal_cdf(x: f64) -> f64 {
    xsf::ndtr(x)
}

/// The standard normal quantile: −∞ at 0 and +∞ at 1.
pub fn normal_quantile(p: f64) -> f64 {
    xsf::ndtri(p)
}

/// The upper tail at `x` of Fisher's F distribution, which with 1 and ν degrees of freedom is that of
/// Student's t squared.
pub fn f_tail(numerator: f64, denominator: f64, x: f64) -> f64 {
    let share = denominator / (denominator + numerator * x);
    beta_i(0.5 * denominator, 0.5 * numerator, share)
}

/// The t that Student's distribution exceeds in size with the probability 1 − `level`.
pub fn student_critical(degrees: f64, level: f64) -> f64 {
    let share = beta_i_inverse(0.5, 0.5 * degrees, level);
    (degrees * share / beta_i_inverse(0.5 * degrees, 0.5, 1.0 - level)).sqrt()
}

/// The nodes, in increasing order, and the weights of the `n`-point Gauss–Legendre rule on [−1, 1].
pub fn legendre(n: usize) -> (Vec<f64>, Vec<f64>) {
    if n == 0 {
        return (Vec::new(), Vec::new());
    }
    xsf::roots_legendre(n)
}
