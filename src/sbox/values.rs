//! An S-box as the list of its values.

use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail, check_range};
use crate::message::setting;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SBox {
    /// The output for each input; their number is a power of two.
    pub(super) values: Vec<u32>,
    outputs: usize,
}

impl SBox {
    /// It has as many output bits as the largest value needs.
    pub(crate) fn new(values: Vec<u32>) -> Result<Self> {
        let count = values.len();
        if count > 1 << MAX_VARS {
            bail!(Limit, "{count} values are past the limit of {MAX_VARS} variables");
        }
        if count < 2 || !count.is_power_of_two() {
            bail!(
                Input,
                "an S-box has a value for each input, so a power of two of them, and not {count}"
            );
        }
        let outputs = values.iter().fold(1, |all, value| all | value).ilog2() as usize + 1;
        Ok(Self { values, outputs })
    }

    /// The same values, taken as having so many bits.
    pub(crate) fn with_outputs(self, outputs: usize) -> Result<Self> {
        check_range(setting("outputs"), outputs, self.outputs..=u32::BITS as usize)?;
        Ok(Self { outputs, ..self })
    }

    pub(crate) fn inputs(&self) -> usize {
        self.values.len().ilog2() as usize
    }

    pub(crate) fn outputs(&self) -> usize {
        self.outputs
    }

    /// The least significant first.
    pub(crate) fn coordinates(&self) -> Vec<TruthTable> {
        let coordinates = (0..self.outputs)
            .map(|bit| TruthTable::from_fn(self.inputs(), |row| self.values[row] >> bit & 1 == 1));
        coordinates.collect()
    }
}
