//! [`Wire`] for the standard types.

use super::{BitSink, BitSource, Wire};
use crate::NodeId;

macro_rules! scalar {
    ($type:ty, |$value:ident, $out:ident| $put:expr, |$from:ident| $get:expr) => {
        impl Wire for $type {
            #[inline]
            fn put(&self, $out: &mut impl BitSink) {
                let $value = *self;
                $put
            }

            #[inline]
            fn get($from: &mut BitSource<'_>) -> Option<Self> {
                $get
            }
        }
    };
}

scalar!((), |_unit, _out| (), |_from| Some(()));
scalar!(bool, |value, out| out.flag(value), |from| from.flag());
scalar!(u8, |value, out| out.fixed(value.into(), 8), |from| from.fixed(8)?.try_into().ok());
scalar!(u16, |value, out| out.number(value.into()), |from| from.number()?.try_into().ok());
scalar!(u32, |value, out| out.number(value.into()), |from| from.number()?.try_into().ok());
scalar!(u64, |value, out| out.number(value), |from| from.number());
scalar!(i8, |value, out| out.signed(value.into()), |from| from.signed()?.try_into().ok());
scalar!(i16, |value, out| out.signed(value.into()), |from| from.signed()?.try_into().ok());
scalar!(i32, |value, out| out.signed(value.into()), |from| from.signed()?.try_into().ok());
scalar!(i64, |value, out| out.signed(value), |from| from.signed());
scalar!(NodeId, |value, out| out.node(value), |from| from.node());

impl<T: Wire> Wire for Option<T> {
    #[inline]
    fn put(&self, out: &mut impl BitSink) {
        out.option(self.as_ref());
    }

    #[inline]
    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        if from.flag()? { T::get(from).map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Vec<T> {
    #[inline]
    fn put(&self, out: &mut impl BitSink) {
        out.list(self);
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        from.list()
    }
}

macro_rules! tuple {
    ($($part:ident $index:tt),+) => {
        impl<$($part: Wire),+> Wire for ($($part,)+) {
            #[inline]
            fn put(&self, out: &mut impl BitSink) {
                $(self.$index.put(out);)+
            }

            #[inline]
            fn get(from: &mut BitSource<'_>) -> Option<Self> {
                Some(($($part::get(from)?,)+))
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
