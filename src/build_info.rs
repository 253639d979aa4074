//! What this build is made of.

/// The versions of the C libraries, and how they and the kernels run here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildInfo {
    /// The version of FLINT.
    pub flint_version: String,
    /// Whether FLINT was compiled with optimisation.
    pub flint_optimised: bool,
    /// The version of GMP.
    pub gmp_version: String,
    /// Whether GMP was compiled with optimisation.
    pub gmp_optimised: bool,
    /// The version of MPFR.
    pub mpfr_version: String,
    /// The modular matrix kernel chosen for this processor.
    pub kernel: &'static str,
}

/// Describes the libraries in this build.
pub fn build_info() -> BuildInfo {
    use gmp_mpfr_sys::{gmp, mpfr};
    BuildInfo {
        flint_version: flint_sys::flint::FLINT_VERSION.to_string_lossy().into_owned(),
        flint_optimised: env!("HILBERT90_FLINT_OPTIMISED") == "true",
        gmp_version: format!("{}.{}.{}", gmp::VERSION, gmp::VERSION_MINOR, gmp::VERSION_PATCHLEVEL),
        gmp_optimised: crate::flint::gmp_flags().split_whitespace().any(|flag| flag.starts_with("-O") && flag != "-O0"),
        mpfr_version: format!("{}.{}.{}", mpfr::VERSION_MAJOR, mpfr::VERSION_MINOR, mpfr::VERSION_PATCHLEVEL),
        kernel: crate::matrix::simd::Kernel::best().name(),
    }
}
