//! `timeshare batch`: a deck of terminal input, run against the catalog.

use std::io::{self, Write};
use std::path::PathBuf;
use std::pin::pin;

use anyhow::{Context, anyhow};
use timeshare_session::System;
use timeshare_store::Store;

use crate::exit::{Exit, Outcome};
use crate::installation::Installation;
use crate::process::{self, Signals};
use crate::text_file;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    installation: Installation,
    /// A file of what would be typed, from LOGON to LOGOFF
    deck: PathBuf,
}

pub fn main(args: &Args) -> Outcome {
    let deck = text_file::read(&args.deck)?;
    let config = args.installation.config()?;
    process::block_on(async {
        let store = Store::open(&args.installation.data, config.as_ref())?;
        let system = System::start(store.config().clone(), store.clone())?;
        let outcome = run(&system, &deck).await;
        system.shutdown().await;
        store.close().await;
        outcome
    })
}

async fn run(system: &System, deck: &str) -> Outcome {
    let mut signals = Signals::listen()?;
    let mut printed = Ok(());
    let print = |text: &str| {
        if printed.is_ok() {
            printed = io::stdout().write_all(text.as_bytes());
        }
    };
    let logged_on = {
        let mut job = pin!(system.batch(deck, print));
        tokio::select! {
            logged_on = &mut job => logged_on,
            _ = signals.next() => {
                tokio::join!(job, system.shutdown());
                return Ok(Exit::Interrupted);
            }
        }
    };
    printed.context("cannot write the printout")?;
    if !logged_on {
        return Err(anyhow!("the deck has no LOGON that was accepted").into());
    }
    Ok(Exit::Success)
}
