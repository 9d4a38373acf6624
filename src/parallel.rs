//! Parallel work whose outcome does not depend on the threads.

use rayon::prelude::*;

use crate::control::checkpoint;

/// Applies `step` to all items in parallel. Of several failures it returns that of the first item,
/// where rayon's own `collect` would return whichever came first in time.
pub(crate) fn try_map<I: Sync, T: Send, E: Send>(
    items: &[I],
    step: impl Fn(&I) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let outcomes: Vec<Result<T, E>> =
        items.par_iter().inspect(|_| checkpoint()).map(&step).collect();
    outcomes.into_iter().collect()
}

/// Applies `step` to so many items at a time in parallel, and hands the results on in order.
/// So output starts early, and only one chunk of it is ever held.
pub(crate) fn in_chunks<'a, I: Sync, T: Send, E: Send>(
    items: &'a [I],
    chunk: usize,
    step: impl Fn(&'a I) -> Result<T, E> + Sync,
    mut take: impl FnMut(&'a I, T) -> Result<(), E>,
) -> Result<(), E> {
    for items in items.chunks(chunk) {
        let outcomes: Vec<_> = items.par_iter().inspect(|_| checkpoint()).map(&step).collect();
        items.iter().zip(outcomes).try_for_each(|(item, outcome)| take(item, outcome?))?;
    }
    Ok(())
}
