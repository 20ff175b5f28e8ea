//! Functions over slices.

/// Replaces each element by its exponential.
pub fn exp_in_place(values: &mut [f64]) {
    values.iter_mut().for_each(|v| *v = v.exp());
}

/// Replaces each element by its natural logarithm.
pub fn ln_in_place(values: &mut [f64]) {
    values.iter_mut().for_each(|v| *v = v.ln());
}

fn sums(x: &[f64], w: &[f64], slope: f64, offset: f64, f: impl Fn(f64) -> [f64; 3]) -> [f64; 6] {
    let mut sums = [0.0; 6];
    for (&x, &w) in x.iter().zip(w) {
        let [f0, f1, f2] = f(slope * x + offset);
        for (sum, term) in sums
            .iter_mut()
            .zip([f0, f1, f1 * x, f2, f2 * x, f2 * x * x])
        {
            *sum += w * term;
        }
    }
    sums
}

/// [Σwf, Σwf′, Σwf′x, Σwf″, Σwf″x, Σwf″x²] for f(z) = eᶻ − 1 at z = slope·x + offset.
pub fn sum_exp_m1(x: &[f64], w: &[f64], slope: f64, offset: f64) -> [f64; 6] {
    sums(x, w, slope, offset, |z| [z.exp_m1(), z.exp(), z.exp()])
}

/// The first element of [`sum_exp_m1`].
pub fn sum_exp_m1_value(x: &[f64], w: &[f64], slope: f64, offset: f64) -> f64 {
    sum_exp_m1(x, w, slope, offset)[0]
}

/// The sums of [`sum_exp_m1`] for f(z) = ln(1 + eᶻ).
pub fn sum_softplus(x: &[f64], w: &[f64], slope: f64, offset: f64) -> [f64; 6] {
    sums(x, w, slope, offset, |z| {
        let e = (-z.abs()).exp();
        let r = 1.0 / (1.0 + e);
        [
            z.max(0.0) + e.ln_1p(),
            if z < 0.0 { e * r } else { r },
            e * r * r,
        ]
    })
}

/// The first element of [`sum_softplus`].
pub fn sum_softplus_value(x: &[f64], w: &[f64], slope: f64, offset: f64) -> f64 {
    sum_softplus(x, w, slope, offset)[0]
}
