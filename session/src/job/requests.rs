//! Answers a machine's requests from the catalog, with the program's rights.

use std::time::Duration;

use timeshare_basic::{FileAction, FileName, HostError, Reply, Request};
use timeshare_store::{self as store, Actor, Charge, Error, FileRef, LibraryRef, Purpose, Store};

use super::rights::Rights;
use super::{Job, system_command};
use crate::console::State;
use crate::conversation::Session;
use crate::fault::Outcome;
use crate::wording::log_if_grave;

/// The catalog's threads work for many users at once, so their time cannot be read from a clock.
/// These fees stand for it, and keep a loop of requests within its CPU limit.
const FEE_TO_READ: Duration = Duration::from_micros(100);
const FEE_TO_WRITE: Duration = Duration::from_micros(500);
const FEE_FOR_A_BYTE: Duration = Duration::from_nanos(5);
/// A library password that is not yet proved costs a hash.
const FEE_FOR_WRONG_PASSWORD: Duration = Duration::from_millis(50);

impl Session<'_> {
    /// Always answers. The user is asked for consent only while `going` is good, and if the
    /// asking is cut short it says why.
    pub(super) async fn serve(&mut self, job: &mut Job, request: Request, going: &mut Outcome) {
        let mut reply = self.attempt(&mut job.rights, &request).await;
        if reply == Err(Error::NeedsConsent) && job.rights.consent.is_none() && going.is_ok() {
            self.set_state(State::Input);
            match self.ask_consent(&request).await {
                Ok(true) => {
                    job.rights.consent = Some(true);
                    reply = self.attempt(&mut job.rights, &request).await;
                }
                Ok(false) => job.rights.consent = Some(false),
                Err(fault) => *going = Err(fault),
            }
        }
        job.engine.charge(fee(&request, &reply));
        job.engine.machine.answer(reply.map_err(host_error));
    }

    async fn ask_consent(&mut self, request: &Request) -> Outcome<bool> {
        let wanted = match request {
            Request::File(file, _) | Request::Chain(file) | Request::Subprogram(file) => {
                let library = file.library.as_ref().map(|library| format!(",{library}"));
                format!("FILE {}{}", file.name, library.unwrap_or_default())
            }
            _ => "BY A SYSTEM COMMAND".to_owned(),
        };
        let wanted = crate::filter::printable(&wanted).to_uppercase();
        let notice = format!("SOMEONE ELSE'S PROGRAM WANTS TO USE YOUR FILES, FIRST {wanted}");
        self.console.say(notice).await?;
        self.console.confirm("ALLOW IT FOR THIS RUN? (Y,N)").await
    }

    async fn attempt(&mut self, rights: &mut Rights, request: &Request) -> store::Result<Reply> {
        let (store, actor) = (&self.shared.store, rights.actor(self.seat.user.id));
        match request {
            Request::File(..) | Request::Chain(_) | Request::Command(_)
                if rights.borrows_code && !actor.consent =>
            {
                Err(Error::NeedsConsent)
            }
            Request::File(name, action) => act(store, actor, &file_ref(name), action).await,
            Request::Chain(name) | Request::Subprogram(name) => {
                let program = store.load(actor, &file_ref(name), Purpose::Run).await?;
                let provenance = self.provenance(program.origin, &program.library);
                match request {
                    Request::Chain(_) => rights.chained_to(provenance),
                    // The operators vouch for these.
                    _ if program.library == "PUBLIC" => {}
                    _ => rights.called(provenance),
                }
                Ok(Reply::Source {
                    text: program.text,
                    dialect: program.info.dialect,
                    run_only: program.run_only,
                })
            }
            Request::Command(line) => system_command::obey(self, actor, line)
                .await
                .map(Reply::Printed),
            Request::Counters(counters) => {
                let charge = Charge {
                    code: self.seat.code.clone(),
                    counters: counters.clone(),
                    ..Charge::default()
                };
                store.charge(actor.user, charge).await.map(|_| Reply::Done)
            }
            Request::Clock => Err(Error::Invalid("the engine reads the clocks itself".into())),
        }
    }
}

async fn act(
    store: &Store,
    actor: Actor,
    file: &FileRef,
    action: &FileAction,
) -> store::Result<Reply> {
    match action {
        FileAction::Open { create } => {
            let opened = store.open_file(actor, file, *create).await?;
            return Ok(Reply::Opened {
                length: opened.length,
                writable: opened.writable,
            });
        }
        FileAction::Read { first, count } => {
            let read = store.read_records(actor, file, *first, *count).await?;
            return Ok(Reply::Records {
                records: read.records,
                length: read.length,
            });
        }
        FileAction::Overwrite { index, record } => {
            store.overwrite_record(actor, file, *index, record).await?;
        }
        FileAction::Append(records) => store.append(actor, file, records).await?,
        FileAction::Replace(records) => store.replace(actor, file, records).await?,
        FileAction::Delete => store.remove(actor, file).await?,
    }
    Ok(Reply::Done)
}

fn file_ref(name: &FileName) -> FileRef {
    let library = LibraryRef {
        name: name.library.clone(),
        read_password: name.read_password.clone(),
        write_password: name.write_password.clone(),
    };
    library.file(&name.name)
}

fn fee(request: &Request, reply: &store::Result<Reply>) -> Duration {
    let size = |records: &[String]| records.iter().map(|record| record.len() + 1).sum();
    let (flat, bytes) = match (request, reply) {
        (_, Err(Error::WrongPassword { .. })) => (FEE_FOR_WRONG_PASSWORD, 0),
        (Request::File(_, FileAction::Append(records) | FileAction::Replace(records)), _) => {
            (FEE_TO_WRITE, size(records))
        }
        (Request::File(_, FileAction::Open { create: true }), _) | (_, Ok(Reply::Done)) => {
            (FEE_TO_WRITE, 0)
        }
        (_, Ok(Reply::Printed(text))) => (FEE_TO_WRITE, text.len()),
        (_, Ok(Reply::Records { records, .. })) => (FEE_TO_READ, size(records)),
        (_, Ok(Reply::Source { text, .. })) => (FEE_TO_READ, text.len()),
        _ => (FEE_TO_READ, 0),
    };
    flat + FEE_FOR_A_BYTE * u32::try_from(bytes).unwrap_or(u32::MAX)
}

fn host_error(error: Error) -> HostError {
    log_if_grave(&error);
    let cause = error.to_string();
    match error {
        Error::NoFile(_) | Error::NoLibrary(_) => HostError::NotFound,
        Error::BadName(_) => HostError::BadName(cause),
        Error::Denied(_) | Error::WrongPassword { .. } | Error::NeedsConsent => {
            HostError::Denied(cause)
        }
        Error::OverQuota { .. } | Error::Limit(_) => HostError::OverQuota(cause),
        _ => HostError::Failed(cause),
    }
}
