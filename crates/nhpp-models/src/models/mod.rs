//! The built-in models, one to a file.

use std::sync::LazyLock;

use crate::Model;

macro_rules! models {
    ($($module:ident::$name:ident,)*) => {
        $(
            mod $module;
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
