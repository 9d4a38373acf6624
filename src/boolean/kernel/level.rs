//! Chooses the instruction set, or *level*, at run time. Every level gives the same results.

use std::sync::LazyLock;

use fearless_simd::{Level, Simd};
use itertools::Itertools;

use crate::error::{Result, bail};

/// The environment variable that names a level in place of the best one.
const OVERRIDE: &str = "GPCONS_SIMD";

/// A level, with the name that users know it by.
#[derive(Clone, Copy)]
pub(crate) struct NamedLevel {
    pub name: &'static str,
    pub level: Level,
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn vector_levels(best: Level) -> Vec<Option<NamedLevel>> {
    vec![
        best.as_avx512().map(|simd| NamedLevel { name: "avx512", level: simd.level() }),
        best.as_avx2().map(|simd| NamedLevel { name: "avx2", level: Level::Avx2(simd) }),
        best.as_sse4_2().map(|simd| NamedLevel { name: "sse4.2", level: Level::Sse4_2(simd) }),
    ]
}

#[cfg(target_arch = "aarch64")]
fn vector_levels(best: Level) -> Vec<Option<NamedLevel>> {
    vec![best.as_neon().map(|simd| NamedLevel { name: "neon", level: simd.level() })]
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
fn vector_levels(_: Level) -> Vec<Option<NamedLevel>> {
    Vec::new()
}

/// The levels that this machine can run, best first.
pub(crate) fn levels() -> Vec<NamedLevel> {
    let portable = NamedLevel { name: "portable", level: Level::fallback() };
    vector_levels(Level::new()).into_iter().flatten().chain([portable]).collect()
}

/// The level that the environment asks for, or else the best.
pub(crate) fn requested_level() -> Result<Level> {
    let levels = levels();
    let wanted = std::env::var(OVERRIDE).unwrap_or_default().to_lowercase();
    let Some(found) = levels.iter().find(|level| wanted.is_empty() || level.name == wanted) else {
        let names = levels.iter().map(|level| level.name).join(", ");
        bail!(Setting, "{OVERRIDE} is {wanted:?}, but this machine has only {names}");
    };
    Ok(found.level)
}

/// The level in use.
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
