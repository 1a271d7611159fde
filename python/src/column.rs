//! An answer turned into columns, so that Python makes an array for each member and not an object
//! for each number.

use serde::Serialize;
use serde::ser::{self, Error as _, Impossible};
use serde_json::{Error, Result};

/// What one row holds. `hfray/_column.py` has the same numbers.
#[derive(Clone, Copy)]
enum Kind {
    Absent = 0,
    Null = 1,
    Boolean = 2,
    Integer = 3,
    Real = 4,
    Text = 5,
    List = 6,
    Object = 7,
}

/// The JSON values at one place in an answer, such as each ray's `mode`. Serializing a value into
/// it adds a row. A vector ends at the last row that needed it.
#[derive(Default)]
pub struct Column {
    pub kinds: Vec<u8>,
    /// Integers and booleans too; NaN in any other row.
    pub numbers: Vec<f64>,
    pub texts: Vec<Option<String>>,
    /// How many of `items` belong to each row.
    pub lengths: Vec<i64>,
    /// The elements of all the rows' lists, one after another.
    pub items: Option<Box<Column>>,
    /// Each has the same rows as this column.
    pub members: Vec<(String, Column)>,
}

impl Column {
    /// Adds a row, and gives its index.
    #[inline]
    fn push(&mut self, kind: Kind) -> usize {
        self.kinds.push(kind as u8);
        self.kinds.len() - 1
    }

    #[inline]
    fn push_number(&mut self, kind: Kind, value: f64) {
        let row = self.push(kind);
        if self.numbers.len() < row {
            self.numbers.resize(row, f64::NAN);
        }
        self.numbers.push(value);
    }
}

macro_rules! integers {
    ($($method:ident: $type:ty),*) => {$(
        #[allow(clippy::cast_lossless, reason = "the widest types have no `From`")]
        fn $method(self, value: $type) -> Result<()> {
            self.push_number(Kind::Integer, value as f64);
            Ok(())
        }
    )*};
}

fn unsupported<T>(what: &str) -> Result<T> {
    Err(Error::custom(format!("{what} has no place in a column")))
}

impl<'a> ser::Serializer for &'a mut Column {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = List<'a>;
    type SerializeTuple = List<'a>;
    type SerializeMap = Object<'a>;
    type SerializeStruct = Object<'a>;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    integers!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    integers!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);

    fn serialize_bool(self, value: bool) -> Result<()> {
        self.push_number(Kind::Boolean, value.into());
        Ok(())
    }

    fn serialize_f32(self, value: f32) -> Result<()> {
        // JSON has the shortest digits of the single, which read back as another double.
        self.serialize_f64(value.to_string().parse().map_err(Error::custom)?)
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        if !value.is_finite() {
            return self.serialize_unit();
        }
        self.push_number(Kind::Real, value);
        Ok(())
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.serialize_str(&value.to_string())
    }

    fn serialize_str(self, value: &str) -> Result<()> {
        let row = self.push(Kind::Text);
        self.texts.resize(row, None);
        self.texts.push(Some(value.to_owned()));
        Ok(())
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.collect_seq(value)
    }

    fn serialize_unit(self) -> Result<()> {
        self.push(Kind::Null);
        Ok(())
    }

    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_struct(self, _: &str) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<()> {
        self.serialize_str(variant)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<()> {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<List<'a>> {
        let row = self.push(Kind::List);
        self.lengths.resize(row + 1, 0);
        Ok(List { length: &mut self.lengths[row], items: self.items.get_or_insert_default() })
    }

    fn serialize_tuple(self, length: usize) -> Result<List<'a>> {
        self.serialize_seq(Some(length))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Object<'a>> {
        Ok(Object { row: self.push(Kind::Object), members: &mut self.members, next: 0 })
    }

    fn serialize_struct(self, _: &str, length: usize) -> Result<Object<'a>> {
        self.serialize_map(Some(length))
    }

    fn serialize_tuple_struct(self, name: &str, _: usize) -> Result<Impossible<(), Error>> {
        unsupported(name)
    }

    fn serialize_tuple_variant(
        self,
        name: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Result<Impossible<(), Error>> {
        unsupported(name)
    }

    fn serialize_struct_variant(
        self,
        name: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Result<Impossible<(), Error>> {
        unsupported(name)
    }
}

/// A row's list, while it is being written.
pub struct List<'a> {
    length: &'a mut i64,
    items: &'a mut Column,
}

impl ser::SerializeSeq for List<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        *self.length += 1;
        value.serialize(&mut *self.items)
    }

    fn end(self) -> Result<()> {
        Ok(())
    }
}

impl ser::SerializeTuple for List<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(self, value)
    }

    fn end(self) -> Result<()> {
        Ok(())
    }
}

/// A row's object, while it is being written.
pub struct Object<'a> {
    row: usize,
    members: &'a mut Vec<(String, Column)>,
    /// The member to be written next. Rows mostly have the same members in the same order.
    next: usize,
}

impl Object<'_> {
    fn find(&mut self, name: &str) {
        if self.members.get(self.next).is_some_and(|member| member.0 == name) {
            return;
        }
        self.next = self.members.iter().position(|member| member.0 == name).unwrap_or_else(|| {
            self.members.push((name.to_owned(), Column::default()));
            self.members.len() - 1
        });
    }

    fn write<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let column = &mut self.members[self.next].1;
        self.next += 1;
        column.kinds.resize(self.row, Kind::Absent as u8);
        value.serialize(column)
    }
}

impl ser::SerializeMap for Object<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        match serde_json::to_value(key)? {
            serde_json::Value::String(name) => self.find(&name),
            number => self.find(&number.to_string()),
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write(value)
    }

    fn end(self) -> Result<()> {
        Ok(())
    }
}

impl ser::SerializeStruct for Object<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        self.find(name);
        self.write(value)
    }

    fn end(self) -> Result<()> {
        Ok(())
    }
}
