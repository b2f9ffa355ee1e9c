//! Converts between a type and its stored twin.

use std::collections::BTreeMap;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub trait Storable: Sized {
    type Stored: Serialize + DeserializeOwned;

    fn store(&self) -> Self::Stored;
    /// `None` for a value that the type cannot have.
    fn restore(stored: Self::Stored) -> Option<Self>;
}

/// Declares stored twins, each with the variants or fields of the type that it is `for`. The data
/// of a tuple variant get names, which are not stored. A twin that is a plain `type` comes with its
/// two conversions.
#[macro_export]
macro_rules! twins {
    () => {};
    (enum $twin:ident for $live:ty { $(
        $(#[$serde:meta])* $variant:ident
        $(($($item:ident: $item_type:ty),*))?
        $({ $($field:ident: $field_type:ty),* })?
    ),* $(,)? } $($rest:tt)*) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum $twin {
            $($(#[$serde])* $variant $(($($item_type),*))? $({ $($field: $field_type),* })?),*
        }

        impl $crate::stored::Storable for $live {
            type Stored = $twin;

            fn store(&self) -> $twin {
                match self {
                    $(Self::$variant $(($($item),*))? $({ $($field),* })? => $twin::$variant
                        $(($($crate::stored::Storable::store($item)),*))?
                        $({ $($field: $crate::stored::Storable::store($field)),* })?),*
                }
            }

            fn restore(stored: $twin) -> Option<Self> {
                Some(match stored {
                    $($twin::$variant $(($($item),*))? $({ $($field),* })? => Self::$variant
                        $(($($crate::stored::Storable::restore($item)?),*))?
                        $({ $($field: $crate::stored::Storable::restore($field)?),* })?),*
                })
            }
        }

        $crate::twins! { $($rest)* }
    };
    (struct $twin:ident for $live:ty {
        $($(#[$serde:meta])* $field:ident: $field_type:ty),* $(,)?
    } $($rest:tt)*) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $twin {
            $($(#[$serde])* $field: $field_type),*
        }

        impl $crate::stored::Storable for $live {
            type Stored = $twin;

            fn store(&self) -> $twin {
                $twin { $($field: $crate::stored::Storable::store(&self.$field)),* }
            }

            fn restore(stored: $twin) -> Option<Self> {
                Some(Self { $($field: $crate::stored::Storable::restore(stored.$field)?),* })
            }
        }

        $crate::twins! { $($rest)* }
    };
    (type $twin:ty, for $live:ty { store: $store:expr, restore: $restore:expr $(,)? } $($rest:tt)*) => {
        impl $crate::stored::Storable for $live {
            type Stored = $twin;

            fn store(&self) -> $twin {
                let store: fn(&Self) -> $twin = $store;
                store(self)
            }

            fn restore(stored: $twin) -> Option<Self> {
                let restore: fn($twin) -> Option<Self> = $restore;
                restore(stored)
            }
        }

        $crate::twins! { $($rest)* }
    };
}

macro_rules! stored_as_they_are {
    ($($plain:ty),*) => {
        $(twins! { type $plain, for $plain { store: Clone::clone, restore: Some } })*
    };
}

stored_as_they_are!(bool, u16, u32, usize, f64, String, [u8; 3], [u8; 12]);

impl<T: Storable> Storable for Option<T> {
    type Stored = Option<T::Stored>;

    fn store(&self) -> Self::Stored {
        self.as_ref().map(T::store)
    }

    fn restore(stored: Self::Stored) -> Option<Self> {
        stored.map_or(Some(None), |stored| T::restore(stored).map(Some))
    }
}

impl<T: Storable> Storable for Vec<T> {
    type Stored = Vec<T::Stored>;

    fn store(&self) -> Self::Stored {
        self.iter().map(T::store).collect()
    }

    fn restore(stored: Self::Stored) -> Option<Self> {
        stored.into_iter().map(T::restore).collect()
    }
}

impl<A: Storable, B: Storable> Storable for (A, B) {
    type Stored = (A::Stored, B::Stored);

    fn store(&self) -> Self::Stored {
        (self.0.store(), self.1.store())
    }

    fn restore((first, second): Self::Stored) -> Option<Self> {
        A::restore(first).zip(B::restore(second))
    }
}

impl<T: Storable> Storable for BTreeMap<String, T> {
    type Stored = BTreeMap<String, T::Stored>;

    fn store(&self) -> Self::Stored {
        self.iter().map(|(key, value)| (key.clone(), value.store())).collect()
    }

    fn restore(stored: Self::Stored) -> Option<Self> {
        stored.into_iter().map(|(key, value)| Some((key, T::restore(value)?))).collect()
    }
}
