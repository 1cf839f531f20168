//! [`Terminal`] as a trait object, so that the session is compiled once for every kind of wire.

use futures::future::BoxFuture;

use crate::terminal::{Interruption, LineRequest, Terminal, Upload};

pub(crate) trait Wire: Send {
    fn write<'a>(&'a mut self, text: &'a str) -> BoxFuture<'a, Result<(), Interruption>>;
    fn read_line<'a>(
        &'a mut self,
        request: LineRequest<'a>,
    ) -> BoxFuture<'a, Result<String, Interruption>>;
    fn interruption(&mut self) -> BoxFuture<'_, Interruption>;
    fn can_edit(&self) -> bool;
    fn logged_on(&mut self, user: Option<&str>);
    fn take_upload(&mut self) -> Option<Upload>;
    fn download(&mut self, name: &str, text: &str) -> bool;
}

impl<T: Terminal> Wire for T {
    fn write<'a>(&'a mut self, text: &'a str) -> BoxFuture<'a, Result<(), Interruption>> {
        Box::pin(Terminal::write(self, text))
    }

    fn read_line<'a>(
        &'a mut self,
        request: LineRequest<'a>,
    ) -> BoxFuture<'a, Result<String, Interruption>> {
        Box::pin(Terminal::read_line(self, request))
    }

    fn interruption(&mut self) -> BoxFuture<'_, Interruption> {
        Box::pin(Terminal::interruption(self))
    }

    fn can_edit(&self) -> bool {
        Terminal::can_edit(self)
    }

    fn logged_on(&mut self, user: Option<&str>) {
        Terminal::logged_on(self, user);
    }

    fn take_upload(&mut self) -> Option<Upload> {
        Terminal::take_upload(self)
    }

    fn download(&mut self, name: &str, text: &str) -> bool {
        Terminal::download(self, name, text)
    }
}
