//! The vector kernel: one source, compiled for every instruction set and chosen at run time.

mod aligned;
mod peak;
mod spectrum;

use std::sync::LazyLock;

use fearless_simd::{Level, Simd};

use crate::error::{Result, bail};
pub(crate) use aligned::Aligned;
pub(crate) use peak::{Peak, PeakFinder};
pub(crate) use spectrum::transform;

const OVERRIDE: &str = "GPCONS_SIMD";

/// The levels that this machine can run, best first.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let mut levels = Vec::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let best = Level::new();
        levels.extend(best.as_avx512().map(|simd| ("avx512", simd.level())));
        levels.extend(best.as_avx2().map(|simd| ("avx2", Level::Avx2(simd))));
        levels.extend(best.as_sse4_2().map(|simd| ("sse4.2", Level::Sse4_2(simd))));
    }
    #[cfg(target_arch = "aarch64")]
    levels.extend(Level::new().as_neon().map(|simd| ("neon", simd.level())));
    levels.push(("portable", Level::fallback()));
    levels
}

/// The level that the environment asks for, or else the best.
pub(crate) fn requested_level() -> Result<Level> {
    let levels = levels();
    let wanted = std::env::var(OVERRIDE).unwrap_or_default().to_lowercase();
    match levels.iter().find(|(name, _)| wanted.is_empty() || *name == wanted) {
        Some(&(_, level)) => Ok(level),
        None => {
            let names: Vec<_> = levels.iter().map(|(name, _)| *name).collect();
            bail!("{OVERRIDE} is {wanted:?}, but this machine has only {}", names.join(", "))
        }
    }
}

/// The level in use. Every level gives the same results.
#[inline]
pub(crate) fn level() -> Level {
    static LEVEL: LazyLock<Level> =
        LazyLock::new(|| requested_level().unwrap_or_else(|_| Level::new()));
    *LEVEL
}

/// Whether the level in use shuffles 128 bytes in one instruction.
pub(crate) fn has_wide_shuffles() -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return level().as_avx512().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    false
}
