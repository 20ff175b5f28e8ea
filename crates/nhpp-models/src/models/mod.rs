//! The built-in models, one to a file.

mod binomial_rayleigh;
mod cox_lewis;
mod delayed_s_shaped;
mod frechet;
mod gamma;
mod goel_okumoto;
mod homogeneous;
mod hossain_dahiya;
mod inflection_s;
mod jelinski_moranda;
mod log_logistic;
mod log_normal;
mod musa_okumoto;
mod pareto;
mod power_law;
mod rayleigh;
mod truncated_gumbel_max;
mod truncated_gumbel_min;
mod truncated_normal;
mod weibull;

use std::sync::LazyLock;

use crate::Model;

macro_rules! models {
    ($($module:ident::$name:ident,)*) => {
        $(
            pub use $module::$name;

            impl From<$name> for Model {
                fn from(_: $name) -> Self {
                    static MODEL: LazyLock<Model> = LazyLock::new(|| Model::new($module::definition()));
                    MODEL.clone()
                }
            }
        )*

        pub(crate) static ALL: LazyLock<Vec<Model>> = LazyLock::new(|| vec![$($name.into()),*]);
    };
}

models! {
    homogeneous::Homogeneous,
    goel_okumoto::GoelOkumoto,
    musa_okumoto::MusaOkumoto,
    power_law::PowerLaw,
    delayed_s_shaped::DelayedSShaped,
    rayleigh::Rayleigh,
    cox_lewis::CoxLewis,
    hossain_dahiya::HossainDahiya,
    gamma::Gamma,
    weibull::Weibull,
    log_normal::LogNormal,
    log_logistic::LogLogistic,
    frechet::Frechet,
    pareto::Pareto,
    truncated_normal::TruncatedNormal,
    inflection_s::InflectionS,
    truncated_gumbel_max::TruncatedGumbelMax,
    truncated_gumbel_min::TruncatedGumbelMin,
    jelinski_moranda::JelinskiMoranda,
    binomial_rayleigh::BinomialRayleigh,
}
