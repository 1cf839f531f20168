//! The telnet codec reads any bytes the same however they are split, and always recovers.
#![no_main]

// Included as a file, to spare the fuzzer a build of the whole server.
#[allow(dead_code)]
#[path = "../../../server/src/wire/telnet/codec.rs"]
mod codec;

use bytes::BytesMut;
use codec::{Codec, Event};
use tokio_util::codec::Decoder;

fn events<'a>(reads: impl Iterator<Item = &'a [u8]>) -> Vec<Event> {
    let (mut codec, mut events) = (Codec::default(), Vec::new());
    for mut bytes in reads.map(BytesMut::from) {
        while let Ok(Some(event)) = codec.decode(&mut bytes) {
            events.push(event);
        }
        assert!(bytes.is_empty());
    }
    events
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (size, bytes) = input;
    let bytes = [bytes, b"\r\r\r\r\r\rA"].concat();
    let whole = events([&bytes[..]].into_iter());
    assert_eq!(whole, events(bytes.chunks(usize::from(size) + 1)));
    assert_eq!(whole.last(), Some(&Event::Data(b'A')));
});
