//! Macros that spell out how a type is stored, apart from its definition.

/// Writes a struct as these fields. All are required, and no other is allowed.
macro_rules! record {
    ($type:ty { $($field:ident: $field_type:ty),* $(,)? }) => {
        const _: () = {
            use $crate::encoding::wire::{Wire, written_as};
            type Remote = $type;
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(remote = "Remote", deny_unknown_fields, expecting = "an object")]
            struct Layout {
                $(#[serde(with = "Wire")] $field: $field_type),*
            }
            written_as!($type, Layout::serialize, Layout::deserialize);
        };
    };
}

/// Writes an enum as these variants, numbered in this order and named in snake case.
macro_rules! variants {
    ($type:ty {
        $($variant:ident $(($($content:ty),*))? $({ $($field:ident: $field_type:ty),* $(,)? })?),* $(,)?
    }) => {
        const _: () = {
            #[allow(unused_imports, reason = "bare variants have nothing to write")]
            use $crate::encoding::wire::{Wire, written_as};
            type Remote = $type;
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(remote = "Remote", rename_all = "snake_case", deny_unknown_fields)]
            #[serde(expecting = "a name, or an object with one key")]
            #[allow(clippy::large_enum_variant, reason = "it is never built")]
            enum Layout {
                $($variant
                    $(($(#[serde(with = "Wire")] $content),*))?
                    $({ $(#[serde(with = "Wire")] $field: $field_type),* })?
                ),*
            }
            written_as!($type, Layout::serialize, Layout::deserialize);
        };
    };
}

/// Writes a struct as its only field.
macro_rules! as_field {
    ($type:ident($field:ty)) => {
        impl $crate::encoding::wire::Wire for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                <$field as $crate::encoding::wire::Wire>::serialize(&self.0, out)
            }
            fn deserialize<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                <$field as $crate::encoding::wire::Wire>::deserialize(input).map(Self)
            }
        }
    };
}

/// Writes a type of the kernel as its frozen twin.
macro_rules! as_twin {
    ($type:ty, $twin:ty) => {
        impl $crate::encoding::wire::Wire for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                let twin = <$twin as $crate::lower::Raise>::raise(self.clone());
                let twin =
                    twin.ok_or_else(|| serde::ser::Error::custom("a value has no encoding"))?;
                $crate::encoding::wire::Wire::serialize(&twin, out)
            }
            fn deserialize<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let twin = <$twin as $crate::encoding::wire::Wire>::deserialize(input)?;
                Ok($crate::lower::Lower::lower(&twin))
            }
        }
    };
}

pub(super) use {as_field, as_twin, record, variants};
