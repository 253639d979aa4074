//! The choice of vector instructions at run time.

/// A value exists only if the processor has the instructions that it names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instructions(Set);

#[derive(Clone, Copy, Debug)]
pub(super) enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// With the byte instructions and VNNI.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Instructions {
    /// The best first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vnni")).then_some(Set::Avx512),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Set::Avx2),
            Some(Set::Portable),
        ]
        .into_iter()
        .flatten()
        .map(Self)
    }

    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self(Set::Portable))
    }

    pub(super) fn set(self) -> Set {
        self.0
    }

    /// Runs a closure that is marked `#[inline(always)]`, so that its loops are compiled for these instructions.
    #[inline(always)]
    pub fn run(self, loops: impl FnOnce()) {
        match self.0 {
            Set::Portable => loops(),
            // SAFETY: `available` found the instructions.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { with_avx2(loops) },
            // SAFETY: `available` found the instructions.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { with_avx512(loops) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(loops: impl FnOnce()) {
    loops();
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512bw,avx512vnni")]
fn with_avx512(loops: impl FnOnce()) {
    loops();
}
