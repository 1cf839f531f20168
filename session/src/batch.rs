//! Decks: terminal input read from a file, with a printout in place of a screen.

use std::net::Ipv4Addr;
use std::str::Lines;
use std::sync::Arc;

use timeshare_store::{FileRef, Store, UserId};
use tokio::sync::OwnedSemaphorePermit;

use crate::conversation;
use crate::gate::Identity;
use crate::system::{Arrival, Shared};
use crate::terminal::{Interruption, LineRequest, Secrecy, Terminal};

/// A stored printout grows by about this much at a time.
const PAGE: usize = 16 << 10;

/// Where a deck's printout goes.
trait Printer: Send {
    /// False if it can take no more.
    fn print(&mut self, text: &str) -> impl Future<Output = bool> + Send;
}

impl<F: FnMut(&str) + Send> Printer for F {
    async fn print(&mut self, text: &str) -> bool {
        self(text);
        true
    }
}

struct Deck<'a, P> {
    cards: Lines<'a>,
    longest: usize,
    printer: P,
}

impl<P: Printer> Terminal for Deck<'_, P> {
    async fn write(&mut self, text: &str) -> Result<(), Interruption> {
        let printed = self.printer.print(text).await;
        printed.then_some(()).ok_or(Interruption::Hangup)
    }

    async fn read_line(&mut self, request: LineRequest<'_>) -> Result<String, Interruption> {
        // The card is taken only once it is printed, since this future may be dropped.
        let card = self.cards.clone().next().ok_or(Interruption::EndOfInput)?;
        let too_long = card.len() > self.longest;
        let echo = match request.secrecy {
            Secrecy::Open if !too_long => format!("{card}\n"),
            Secrecy::MaskedFrom(find) if !too_long => {
                match find(card).filter(|&at| at < card.len()) {
                    Some(secret) => format!("{}********\n", &card[..secret]),
                    None => format!("{card}\n"),
                }
            }
            _ => "\n".to_owned(),
        };
        self.write(&crate::OutputFilter::default().clean(&echo))
            .await?;
        self.cards.next();
        if too_long {
            return Err(Interruption::LineTooLong);
        }
        Ok(card.to_owned())
    }

    async fn interruption(&mut self) -> Interruption {
        std::future::pending().await
    }

    fn can_edit(&self) -> bool {
        false
    }
}

/// Runs a deck. False if it did not log on.
async fn feed<P: Printer>(
    shared: &Arc<Shared>,
    text: &str,
    printer: P,
    arrival: Arrival,
) -> (bool, P) {
    let mut deck = Deck {
        cards: text.lines(),
        longest: shared.config.limits.line_length,
        printer,
    };
    let mut console = shared.console(&mut deck);
    console.unattended = true;
    (
        conversation::hold(shared, console, arrival).await,
        deck.printer,
    )
}

/// Runs a deck that must log on for itself.
pub(crate) async fn run(shared: &Arc<Shared>, deck: &str, print: impl FnMut(&str) + Send) -> bool {
    let arrival = Arrival::new(Ipv4Addr::LOCALHOST.into(), "batch");
    feed(shared, deck, print, arrival).await.0
}

/// A printout that is kept as a file, within its user's storage quota.
struct Printout {
    store: Store,
    user: UserId,
    file: FileRef,
    unwritten: String,
    refusal: Option<timeshare_store::Error>,
}

impl Printout {
    async fn write_out(&mut self, length: usize) {
        let page: String = self.unwritten.drain(..length).collect();
        let records: Vec<_> = page.lines().map(str::to_owned).collect();
        let written = self
            .store
            .append(self.user.into(), &self.file, &records)
            .await;
        self.refusal = written.err();
    }
}

impl Printer for Printout {
    async fn print(&mut self, text: &str) -> bool {
        if self.refusal.is_none() {
            self.unwritten += text;
            if self.unwritten.len() >= PAGE {
                let whole_lines = self.unwritten.rfind('\n').map(|end| end + 1);
                self.write_out(whole_lines.unwrap_or(self.unwritten.len()))
                    .await;
            }
        }
        self.refusal.is_none()
    }
}

/// Runs a deck as a user who is already known, adding its printout to a file, and tells the
/// user's terminals when it has ended.
pub(crate) async fn run_in_background(
    shared: Arc<Shared>,
    identity: Identity,
    mut arrival: Arrival,
    deck: String,
    file: FileRef,
    permit: OwnedSemaphorePermit,
) {
    let user = identity.account.id;
    arrival.identity = Some(identity);
    let printout = Printout {
        store: shared.store.clone(),
        user,
        file,
        unwritten: String::new(),
        refusal: None,
    };
    let (_, mut printout) = feed(&shared, &deck, printout, arrival).await;
    if printout.refusal.is_none() {
        printout.write_out(printout.unwritten.len()).await;
    }
    drop(permit);
    let name = printout.file.name.to_uppercase();
    let notice = match &printout.refusal {
        None => format!("YOUR BACKGROUND JOB HAS ENDED. ITS PRINTOUT IS {name}"),
        Some(error) => format!("YOUR BACKGROUND JOB HAS ENDED WITH {name} CUT SHORT: {error}"),
    };
    for seat in shared
        .roll
        .seats_of(user)
        .iter()
        .filter(|seat| !seat.background)
    {
        seat.window.mailbox.notify(notice.clone());
    }
}
