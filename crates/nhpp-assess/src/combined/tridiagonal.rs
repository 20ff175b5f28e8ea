//! The precision matrix of a random walk that is observed with noise.

/// The factors L·D·Lᵀ of a symmetric, positive definite, tridiagonal matrix.
pub(super) struct Tridiagonal {
    /// D.
    pivots: Vec<f64>,
    /// Minus the entries of L under its diagonal. Each is between 0 and 1.
    gains: Vec<f64>,
}

impl Tridiagonal {
    /// The matrix of the form Σ `steps`ᵢ (xᵢ₊₁ − xᵢ)² + Σ `weights`ᵢ xᵢ², where some weight is above 0.
    pub fn new(steps: &[f64], weights: &[f64]) -> Self {
        let (mut pivots, mut gains) = (Vec::new(), Vec::new());
        // The information filter's recursion, which has no subtraction and so loses no digits.
        let mut predicted = 0.0;
        for (index, weight) in weights.iter().enumerate() {
            let (filtered, step) = (predicted + weight, steps.get(index).copied().unwrap_or(0.0));
            let gain = step / (filtered + step);
            pivots.push(filtered + step);
            gains.push(gain);
            predicted = filtered * gain;
        }
        Self { pivots, gains }
    }

    /// The inverse times `x`.
    pub fn solve(&self, mut x: Vec<f64>) -> Vec<f64> {
        for index in 1..x.len() {
            x[index] += self.gains[index - 1] * x[index - 1];
        }
        let mut later = 0.0;
        for index in (0..x.len()).rev() {
            later = x[index] / self.pivots[index] + self.gains[index] * later;
            x[index] = later;
        }
        x
    }

    /// The diagonal of the inverse.
    pub fn variances(&self) -> Vec<f64> {
        let mut variances = vec![0.0; self.pivots.len()];
        let mut later = 0.0;
        for index in (0..variances.len()).rev() {
            later = self.pivots[index].recip() + self.gains[index].powi(2) * later;
            variances[index] = later;
        }
        variances
    }

    pub fn ln_determinant(&self) -> f64 {
        self.pivots.iter().map(|pivot| pivot.ln()).sum()
    }
}
