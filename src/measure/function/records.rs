//! What is known of all functions of this one's size, to compare it with.

use super::cache::Measured;
use crate::boolean::records;
use crate::measure::property::Compute::{Count, Integer};
use crate::measure::property::{Cost, Property};

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "best_known",
        meaning: "The best published nonlinearity of a balanced function of this size.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(|f| records::best_known_balanced(f.vars()).map(|best| best as i128)),
    },
    Property {
        name: "gpcons_best",
        meaning: "The nonlinearity of the balanced function that gpcons builds for this size.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(|f| records::gpcons_best(f.vars()).map(|best| best as i128)),
    },
    Property {
        name: "upper_bound",
        meaning: "A nonlinearity that no function of this size passes: Parseval's bound, or for \
            an odd size Hou's.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(|f| records::hou_bound(f.vars())),
    },
    Property {
        name: "balanced_upper_bound",
        meaning: "A nonlinearity that no balanced function of this size passes.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(|f| records::balanced_upper_bound(f.vars())),
    },
    Property {
        name: "preprint_upper_bound",
        meaning: "A lower value for `upper_bound` that an unrefereed preprint of 2026 claims; \
            undefined if we know of none.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(|f| records::preprint(f.vars(), false).map(|it| it.most as i128)),
    },
    Property {
        name: "preprint_balanced_upper_bound",
        meaning: "The same for `balanced_upper_bound`.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(|f| records::preprint(f.vars(), true).map(|it| it.most as i128)),
    },
];
