//! An experiment's title and the name of its file.

use itertools::Itertools;

use super::experiment::{Experiment, Setup};
use super::options::SearchOptions;
use crate::naming::{self, Use, differences};

impl Experiment {
    /// `name`, and then every setting that is not the default.
    fn described(&self, name: String, purpose: Use) -> String {
        let differences = match &self.setup {
            Setup::Evolve { settings, .. } => {
                differences(settings, &settings.implied_by_name(), purpose)
            }
            Setup::Search { settings } => {
                differences(settings, &SearchOptions::new(settings.vars), purpose)
            }
        };
        [name].into_iter().chain(differences).join(purpose.separator())
    }

    /// The paper's name for it, such as `(2,5,12,B)`, and every setting that is not the default.
    pub fn title(&self) -> String {
        let name = match &self.setup {
            Setup::Evolve { settings, .. } => settings.paper_name().to_string(),
            Setup::Search { settings } => format!("search n={}", settings.vars),
        };
        self.described(name, Use::Title)
    }

    /// The title that it shares with the same experiment on other draws of seeds.
    pub(crate) fn title_without_draw(&self) -> String {
        let mut plain = self.clone();
        if let Setup::Evolve { settings, .. } = &mut plain.setup {
            settings.gp.rng_seed = 0;
            settings.stop_at_optimum = false;
        }
        plain.title()
    }

    /// The name of its file. Different settings give different names.
    pub fn file_name(&self) -> String {
        let name = match &self.setup {
            Setup::Evolve { settings, .. } => settings.paper_name().joined('-'),
            Setup::Search { settings } => format!("search-{}", settings.vars),
        };
        naming::file_name(self.described(name, Use::FileName))
    }
}
