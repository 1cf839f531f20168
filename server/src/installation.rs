//! The options that say which catalog and configuration a command works on.

use std::path::PathBuf;

use timeshare_config::Config;

use crate::exit::{Exit, Failure};

#[derive(Debug, clap::Args)]
pub struct Installation {
    /// The folder that holds the catalog
    #[arg(
        long,
        value_name = "DIR",
        env = "TIMESHARE_DATA",
        default_value = "./timeshare-data"
    )]
    pub data: PathBuf,
    /// The configuration [default: timeshare.toml in the data folder, if it is there]
    #[arg(long, value_name = "FILE", env = "TIMESHARE_CONFIG")]
    config: Option<PathBuf>,
}

impl Installation {
    /// The configuration, if there is a file of it.
    pub fn config(&self) -> Result<Option<Config>, Failure> {
        Config::find(self.config.as_deref(), &self.data)
            .map_err(|error| Failure::new(Exit::Usage, error))
    }
}
