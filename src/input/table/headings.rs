//! Finds columns by their headings, however those are spelt, and knows which were passed over.

/// A header from which a reader takes the columns that it knows.
pub struct Headings<'a> {
    written: &'a [String],
    /// Only their letters and digits, in lower case: `Lat. (°N)` is `latn`.
    keys: Vec<String>,
    taken: Vec<bool>,
}

impl<'a> Headings<'a> {
    pub fn new(written: &'a [String]) -> Self {
        let key = |heading: &String| {
            heading.replace(|c: char| !c.is_ascii_alphanumeric(), "").to_ascii_lowercase()
        };
        let keys = written.iter().map(key).collect();
        Self { written, keys, taken: vec![false; written.len()] }
    }

    pub fn key(&self, index: usize) -> &str {
        &self.keys[index]
    }

    pub fn has(&self, keys: &[impl AsRef<str>]) -> bool {
        self.any(|key| keys.iter().any(|wanted| wanted.as_ref() == key))
    }

    pub fn any(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.keys.iter().any(|key| is_wanted(key))
    }

    /// Whether a word of the heading, which is a run of letters, is one of these.
    pub fn says(&self, index: usize, words: &[&str]) -> bool {
        let mut said = self.written[index].split(|c: char| !c.is_ascii_alphabetic());
        said.any(|word| words.iter().any(|wanted| word.eq_ignore_ascii_case(wanted)))
    }

    /// The columns that have not been taken.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.keys.len()).filter(|&index| !self.taken[index])
    }

    pub fn take_index(&mut self, index: usize) -> usize {
        self.taken[index] = true;
        index
    }

    /// Takes the column with the first of these keys that any has.
    pub fn take(&mut self, keys: &[impl AsRef<str>]) -> Result<Option<usize>, String> {
        let mut keys = keys.iter().map(AsRef::as_ref);
        let found = keys.find(|key| self.free().any(|index| self.keys[index] == *key));
        self.take_where(|key| found == Some(key))
    }

    /// Takes the column whose key passes. Two such are an error, since either could be meant.
    pub fn take_where(
        &mut self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Option<usize>, String> {
        let found: Vec<usize> = self.free().filter(|&index| is_wanted(&self.keys[index])).collect();
        match found[..] {
            [] => Ok(None),
            [index] => Ok(Some(self.take_index(index))),
            [first, ..] => {
                Err(format!("the header has two columns like `{}`; keep one", self.keys[first]))
            }
        }
    }

    /// The headings, as written, of the columns that were not taken.
    pub fn passed_over(&self) -> Vec<String> {
        let named = self.free().map(|index| &self.written[index]).filter(|name| !name.is_empty());
        named.cloned().collect()
    }
}
