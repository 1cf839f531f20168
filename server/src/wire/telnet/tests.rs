use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// All that some reads do: the keys, the answers, the width and who echoes.
fn effect<'a>(reads: impl IntoIterator<Item = &'a [u8]>) -> (Vec<u8>, Vec<u8>, u16, bool) {
    let (mut telnet, mut link, mut unsent) = (Telnet::new(), Link::default(), BytesMut::new());
    telnet.open(&mut BytesMut::new());
    for bytes in reads {
        telnet.decode(bytes, &mut link, &mut unsent);
    }
    let keys = std::iter::from_fn(|| link.next_byte()).collect();
    (keys, unsent.to_vec(), link.columns, link.echo.is_ours())
}

fn events(bytes: &[u8]) -> Vec<Event> {
    let (mut codec, mut bytes) = (Codec::default(), BytesMut::from(bytes));
    std::iter::from_fn(|| codec.decode(&mut bytes).unwrap()).collect()
}

#[test]
fn a_size_of_255_is_read_however_it_is_sent() {
    for (bytes, columns, rows) in [
        (&b"\xff\xfa\x1f\x00\xff\xff\x00\x19\xff\xf0A"[..], 255, 25),
        (b"\xff\xfa\x1f\x00\xff\x00\x19\xff\xf0A", 255, 25),
        (b"\xff\xfa\x1f\x00\xff\xff\x00\x19A", 255, 25),
        (b"\xff\xfa\x1f\x00\x50\x00\xff\xff\xff\xf0A", 80, 255),
        (b"\xff\xfa\x1f\x00\x50\x00\xff\xff\xf0A", 80, 255),
    ] {
        let expected = [Event::Window { columns, rows }, Event::Data(b'A')];
        assert_eq!(events(bytes), expected, "{bytes:02x?}");
    }
}

#[test]
fn other_subnegotiations_are_skipped_and_cannot_wedge() {
    assert_eq!(
        events(b"\xff\xfa\x18\0VT\xff\xff100\xff\xf0A"),
        [Event::Data(b'A')]
    );
    assert_eq!(events(b"\xff\xfa\x1f\0\xff\xf0A"), [Event::Data(b'A')]);
    assert_eq!(events(b"\xff\xfa\x18\0VT\r"), [Event::Data(b'\r')]);
    assert_eq!(
        events(b"\xff\xfa\x18\xff\xf4"),
        [Event::Command(INTERRUPT_PROCESS)]
    );
    let endless = [&b"\xff\xfa\x18"[..], &[b'A'; 300]].concat();
    assert_eq!(events(&endless).last(), Some(&Event::Data(b'A')));
}

#[test]
fn a_carriage_return_is_never_sent_alone() {
    let mut unsent = BytesMut::new();
    Telnet::new().encode("A\nB\rÿ", &mut unsent);
    assert_eq!(&unsent[..], b"A\r\nB\r\0\xc3\xbf");
}

#[test]
fn refusals_are_not_answered() {
    let (_, answers, ..) = effect([&b"\xff\xfe\x01\xff\xfc\x1f\xff\xfc\x63\xff\xfe\x06"[..]]);
    assert_eq!(answers, b"");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(854),
        failure_persistence: None,
        ..ProptestConfig::with_cases(2000)
    })]

    #[test]
    fn any_split_of_the_bytes_has_the_same_effect(
        reads in prop::collection::vec(
            prop::collection::vec(
                prop_oneof![Just(255), Just(NAWS), 240..=255_u8, 0..=13_u8, any::<u8>()],
                0..8,
            ),
            0..24,
        )
    ) {
        let whole = reads.concat();
        let expected = effect([&whole[..]]);
        prop_assert_eq!(&effect(reads.iter().map(Vec::as_slice)), &expected);
        prop_assert_eq!(&effect(whole.chunks(1)), &expected);
    }
}
