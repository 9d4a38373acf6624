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
