//! Macros that implement [`Wire`](crate::Wire).

/// Implements [`Wire`](crate::Wire) for a struct, field by field. Transcripts show the fields by name.
/// A closure after them gives the value [in words](crate::words).
///
/// ```
/// use congest_core::{Encoding, NodeId, wire_struct};
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Offer {
///     origin: NodeId,
///     distance: u64,
/// }
/// wire_struct!(Offer { origin, distance });
///
/// let encoding = Encoding::for_nodes(1024);
/// let offer = Offer { origin: NodeId(7), distance: 300 };
/// assert_eq!(encoding.size(&offer), 10 + 6 + 8);
/// assert_eq!(encoding.decode(&encoding.encode(&offer)), Some(offer));
/// ```
#[macro_export]
macro_rules! wire_struct {
    ($name:ident { $($field:ident),+ $(,)? } $(, |$it:pat_param| $words:expr)?) => {
        impl $crate::Wire for $name {
            #[inline]
            fn put(&self, out: &mut impl $crate::BitSink) {
                $(out.field(stringify!($field), &self.$field);)+
            }

            #[inline]
            fn get(from: &mut $crate::BitSource<'_>) -> Option<Self> {
                Some(Self { $($field: $crate::Wire::get(from)?),+ })
            }

            $(fn in_words(&self) -> Option<$crate::Words> {
                let $it = self;
                Some($words)
            })?
        }
    };
}

/// Implements [`Wire`](crate::Wire) for an enum: the variant in ⌈log₂ variants⌉ bits, and then its
/// fields. List each variant as a pattern. Transcripts show the variant and the fields by name.
/// A closure after them gives the value [in words](crate::words).
///
/// ```
/// use congest_core::{Encoding, NodeId, wire_enum};
///
/// #[derive(Clone, Debug, PartialEq)]
/// enum Note {
///     Stop,
///     Change(i64),
///     Join { parent: NodeId, depth: u32 },
/// }
/// wire_enum!(Note { Stop, Change(amount), Join { parent, depth } });
///
/// let encoding = Encoding::for_nodes(1024);
/// assert_eq!(encoding.size(&Note::Stop), 2);
/// assert_eq!(encoding.decode(&encoding.encode(&Note::Change(-3))), Some(Note::Change(-3)));
/// ```
#[macro_export]
macro_rules! wire_enum {
    ($name:ident {
        $($variant:ident $(($($part:ident),+ $(,)?))? $({ $($field:ident),+ $(,)? })?),+ $(,)?
    } $(, |$it:pat_param| $words:expr)?) => {
        const _: () = {
            enum WireVariant { $($variant),+ }
            const WIRE_VARIANTS: u64 = [$(WireVariant::$variant),+].len() as u64;

            impl $crate::Wire for $name {
                #[inline]
                fn put(&self, out: &mut impl $crate::BitSink) {
                    match self {
                        $(Self::$variant $(($($part),+))? $({ $($field),+ })? => {
                            let index = WireVariant::$variant as u64;
                            out.variant(stringify!($variant), index, WIRE_VARIANTS);
                            $($(out.field(stringify!($part), $part);)+)?
                            $($(out.field(stringify!($field), $field);)+)?
                        })+
                    }
                }

                #[inline]
                fn get(from: &mut $crate::BitSource<'_>) -> Option<Self> {
                    let index = from.variant(WIRE_VARIANTS)?;
                    $(if index == WireVariant::$variant as u64 {
                        $($(let $part = $crate::Wire::get(from)?;)+)?
                        $($(let $field = $crate::Wire::get(from)?;)+)?
                        return Some(Self::$variant $(($($part),+))? $({ $($field),+ })?);
                    })+
                    None
                }

                $(fn in_words(&self) -> Option<$crate::Words> {
                    let $it = self;
                    Some($words)
                })?
            }
        };
    };
}
