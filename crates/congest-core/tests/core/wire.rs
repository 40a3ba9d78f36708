use congest_core::*;
use proptest::prelude::*;

use crate::support::seeded;

fn numbers() -> impl Strategy<Value = u64> {
    (any::<u64>(), 0..=64_u32).prop_map(|(bits, shift)| bits.checked_shr(shift).unwrap_or(0))
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn values_read_back_and_have_the_stated_size(
        items in proptest::collection::vec((numbers(), any::<Option<u8>>(), 0..1000_u32), 0..9),
        cut in 1..70_u64,
    ) {
        let items: Vec<_> = items.into_iter().map(|(number, byte, id)| (number, byte, NodeId(id))).collect();
        let encoding = Encoding::for_nodes(1000);
        let bits = encoding.encode(&items);
        prop_assert_eq!(bits.len(), encoding.size(&items));
        prop_assert_eq!(encoding.decode(&bits), Some(items.clone()));
        prop_assert_eq!(encoding.decode(&encoding.encode(&bits)), Some(bits.clone()));

        let mut reader = encoding.reader(&bits);
        let mut head = reader.bits(bits.len().saturating_sub(cut)).unwrap();
        prop_assert_eq!(encoding.decode::<Vec<(u64, Option<u8>, NodeId)>>(&head), None);
        head.append(&reader.bits(reader.remaining()).unwrap());
        prop_assert_eq!(head, bits);
    }
}

#[test]
fn a_number_takes_six_bits_more_than_its_logarithm() {
    let size = |number: u64| Encoding::for_nodes(1).size(&number);
    assert_eq!(
        [0, 1, 2, 3, 4, (1 << 62) - 1, 1 << 62, u64::MAX].map(size),
        [6, 6, 7, 7, 8, 67, 70, 70]
    );
}

#[derive(Clone, Debug, PartialEq)]
enum Note {
    Stop,
    Change(i64, i32),
    Join { parent: NodeId },
}
wire_enum!(Note { Stop, Change(wide, narrow), Join { parent } });

#[test]
fn enums_and_signed_numbers_read_back() {
    let encoding = Encoding::for_nodes(8);
    for (note, bits) in [
        (Note::Stop, 2),
        (Note::Change(0, -1), 2 + 6 + 6),
        (Note::Change(i64::MIN, i32::MAX), 2 + 70 + 37),
        (Note::Join { parent: NodeId(7) }, 2 + 3),
    ] {
        assert_eq!(encoding.size(&note), bits, "{note:?}");
        assert_eq!(encoding.decode(&encoding.encode(&note)), Some(note));
    }
    assert_eq!(encoding.decode::<Note>(&encoding.encode(&(true, true))), None, "a fourth variant");
    assert_eq!(encoding.decode::<i32>(&encoding.encode(&i64::MIN)), None, "too wide");
}
