//! The ways in. Each moves bytes between its kind of connection and a [`Link`], and no more.

mod raw;
mod socket;
mod ssh;
mod telnet;
mod web;

use std::time::Duration;

use timeshare_session::terminal::Upload;

use crate::terminal::Link;
pub use raw::Raw;
pub use socket::Socket;
pub use ssh::Ssh;
pub use telnet::Telnet;
pub use web::Web;

/// How long a closed connection waits for the client to close too.
const LINGER: Duration = Duration::from_secs(5);

/// The connection is gone.
#[derive(Debug)]
pub struct Hangup;

pub trait Wire: Send {
    /// Records what is known of the client before it has sent anything.
    fn describe(&self, link: &mut Link);

    /// Waits until it has sent some of the link's output or, if the link wants input, received
    /// something. Returns the number of bytes received. Dropping the future loses nothing.
    fn exchange(&mut self, link: &mut Link) -> impl Future<Output = Result<usize, Hangup>> + Send;

    /// Whether it holds output that the client has not taken.
    fn is_sending(&self) -> bool;

    /// Ends the connection, within a few seconds.
    fn close(self) -> impl Future<Output = ()> + Send;

    /// A password is being typed, or no longer is.
    fn conceal(&mut self, _concealed: bool) {}

    /// A user has logged on or off.
    fn logged_on(&mut self, _user: Option<&str>) {}

    /// The file that the client last sent.
    fn take_upload(&mut self) -> Option<Upload> {
        None
    }

    /// Hands the client a file, if this wire can.
    fn download(&mut self, _name: &str, _text: &str) -> bool {
        false
    }
}
