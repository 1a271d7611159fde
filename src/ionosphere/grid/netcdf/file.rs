//! The variables of a NetCDF file, in all its groups, and their values.

use std::ops::Range;

use netcdf_reader::{
    NcAttribute, NcDimension, NcFile, NcGroup, NcOpenOptions, NcSliceInfo, NcSliceInfoElem,
    NcVariable,
};

use crate::input::{nearest, quoted, shortened};
use crate::ionosphere::grid::raw::check_size;
use crate::{Error, Result};

pub const NETCDF: &str = "ionosphere.netcdf";
/// Larger values mark missing data, declared or not. NetCDF's own default fill is 9.97e36.
const LEAST_FILL: f64 = 1e30;
/// The most names that a message lists. The largest models write a few hundred variables.
const LISTED_NAMES: usize = 300;
/// Compression filters that cannot be read, by their number in the HDF Group's register.
const FILTERS: [(&str, &str); 6] = [
    ("307", "bzip2"),
    ("32000", "LZF"),
    ("32001", "Blosc"),
    ("32013", "ZFP"),
    ("32015", "Zstandard (zstd)"),
    ("32026", "Blosc2"),
];

/// An attribute that is a text.
pub struct Note {
    pub name: String,
    pub text: String,
}

fn notes(attributes: &[NcAttribute]) -> impl Iterator<Item = Note> {
    attributes
        .iter()
        .filter_map(|own| Some(Note { name: own.name.clone(), text: own.value.as_string()? }))
}

pub struct Variable {
    /// Its name, after those of its groups: `ionosphere/ne`.
    pub path: String,
    header: NcVariable,
}

impl Variable {
    pub fn name(&self) -> &str {
        &self.header.name
    }

    /// The path of its group, which is empty for the root.
    pub fn group(&self) -> &str {
        self.path.rsplit_once('/').map_or("", |(group, _)| group)
    }

    pub fn dimensions(&self) -> &[NcDimension] {
        &self.header.dimensions
    }

    /// The text of an attribute, which is empty if there is none.
    pub fn attribute(&self, name: &str) -> String {
        let found = self.header.attributes.iter().find(|own| own.name.eq_ignore_ascii_case(name));
        let text = found.and_then(|attribute| attribute.value.as_string()).unwrap_or_default();
        text.trim_matches(|c: char| c == '\0' || c.is_whitespace()).to_owned()
    }

    /// All that its attributes say it is, in lower case with spaces between the words.
    pub fn description(&self) -> String {
        let texts = ["standard_name", "long_name", "description"].map(|name| self.attribute(name));
        texts.join(" ").to_lowercase().replace('_', " ")
    }

    /// Whether it has one value for each of `other`'s: it has no dimension that `other` lacks.
    pub fn lies_on(&self, other: &Self) -> bool {
        self.dimensions().iter().all(|own| own.size == 1 || other.dimensions().contains(own))
    }
}

/// The one index along a dimension that is to be read.
pub struct Cut {
    pub dimension: NcDimension,
    pub index: u64,
}

pub struct File {
    reader: NcFile,
    pub variables: Vec<Variable>,
    max_values: usize,
}

impl File {
    /// Reads from memory. No resolver is set, so links to other files lead nowhere.
    pub fn open(bytes: Vec<u8>, max_values: usize) -> Result<Self> {
        let max_bytes = max_values.saturating_mul(size_of::<f64>());
        let options = NcOpenOptions {
            chunk_cache_bytes: 1 << 20,
            max_chunk_bytes: max_bytes,
            max_read_bytes: max_bytes,
            max_object_header_bytes: 1 << 20,
            ..NcOpenOptions::default()
        };
        let reader = NcFile::from_owner(bytes, options).map_err(|cause| unreadable(&cause))?;
        let mut variables = Vec::new();
        collect(reader.root_group().map_err(|cause| unreadable(&cause))?, "", &mut variables);
        Ok(Self { reader, variables, max_values })
    }

    /// The attributes of the groups that hold a variable, from the root down.
    pub fn notes_above(&self, variable: &Variable) -> Vec<Note> {
        let mut names = variable.group().split('/');
        let groups = std::iter::successors(self.reader.root_group().ok(), |group| {
            let name = names.next()?;
            group.groups.iter().find(|inner| inner.name == name)
        });
        groups.flat_map(|group| notes(&group.attributes)).collect()
    }

    /// The variable with this path, or else the only one with this name in any group or case.
    pub fn named(&self, name: &str, field: &str) -> Result<&Variable> {
        let name = name.trim().trim_start_matches('/');
        if let Some(variable) = self.variables.iter().find(|variable| variable.path == name) {
            return Ok(variable);
        }
        let alike = self.variables.iter().filter(|own| own.name().eq_ignore_ascii_case(name));
        let message = match alike.collect::<Vec<_>>()[..] {
            [variable] => return Ok(variable),
            [] => {
                let paths: Vec<&str> = self.variables.iter().map(|own| &*own.path).collect();
                let hint = nearest(name, &paths).map(|path| format!(" (did you mean `{path}`?)"));
                let (name, hint) = (quoted(name), hint.unwrap_or_default());
                format!(
                    "there is no variable {name}{hint}; the file has: {}",
                    list(&self.variables)
                )
            }
            ref several => {
                format!("{} could be any of: {}", quoted(name), list(several.iter().copied()))
            }
        };
        Err(Error::invalid(field, message))
    }

    /// Refuses a variable that is empty or too large, on its header alone.
    pub fn check_size(&self, variable: &Variable, cut: Option<&Cut>) -> Result<()> {
        let count: f64 = kept(variable, cut).map(|dimension| dimension.size as f64).product();
        if count < 1.0 || count.is_nan() {
            return Err(invalid(format!("the variable `{}` is empty", variable.path)));
        }
        check_size(count, self.max_values, NETCDF)
    }

    /// A variable's values, unpacked, with NaN for its fill values.
    pub fn read(&self, variable: &Variable, cut: Option<&Cut>) -> Result<Values> {
        self.check_size(variable, cut)?;
        let dimensions: Vec<_> = kept(variable, cut).cloned().collect();
        let array = match cut.filter(|cut| variable.dimensions().contains(&cut.dimension)) {
            None => self.reader.read_variable_unpacked_masked(&variable.path),
            Some(cut) => {
                let mut slice = NcSliceInfo::all(variable.dimensions().len());
                for (selection, dimension) in slice.selections.iter_mut().zip(variable.dimensions())
                {
                    if *dimension == cut.dimension {
                        *selection = NcSliceInfoElem::Index(cut.index);
                    }
                }
                self.reader.read_variable_slice_unpacked_masked(&variable.path, &slice)
            }
        };
        let array = array.map_err(|cause| unreadable(&cause))?;
        if dimensions.iter().map(|dimension| dimension.size).product::<u64>() != array.len() as u64
        {
            return Err(invalid(format!("`{}` does not fill its dimensions", variable.path)));
        }
        let unfilled = |&value: &f64| if value.abs() < LEAST_FILL { value } else { f64::NAN };
        Ok(Values { dimensions, numbers: array.iter().map(unfilled).collect() })
    }
}

fn kept<'a>(variable: &'a Variable, cut: Option<&'a Cut>) -> impl Iterator<Item = &'a NcDimension> {
    variable.dimensions().iter().filter(move |own| cut.is_none_or(|cut| cut.dimension != **own))
}

fn collect(group: &NcGroup, prefix: &str, variables: &mut Vec<Variable>) {
    for header in &group.variables {
        variables
            .push(Variable { path: format!("{prefix}{}", header.name), header: header.clone() });
    }
    for inner in &group.groups {
        collect(inner, &format!("{prefix}{}/", inner.name), variables);
    }
}

/// The paths of some variables, for a message.
pub fn list<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> String {
    let mut paths = variables.into_iter().map(|variable| shortened(&variable.path));
    let listed = paths.by_ref().take(LISTED_NAMES).collect::<Vec<_>>().join(", ");
    match paths.count() {
        0 if listed.is_empty() => "no variables".to_owned(),
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

/// The indices along a dimension that belong to the grid.
#[derive(Clone)]
pub struct Extent {
    pub dimension: NcDimension,
    pub indices: Range<usize>,
}

/// The values of a variable. The last dimension runs fastest.
pub struct Values {
    dimensions: Vec<NcDimension>,
    pub numbers: Vec<f64>,
}

impl Values {
    /// How far apart neighbours along a dimension lie: 0 if the variable does not have it.
    fn stride(&self, dimension: &NcDimension) -> usize {
        self.dimensions.iter().position(|own| own == dimension).map_or(0, |position| {
            self.dimensions[position + 1..].iter().map(|later| later.size as usize).product()
        })
    }

    /// The dimensions along which the values change. A coordinate that is stored at every node of a
    /// regular grid changes along one only.
    pub fn varying(&self) -> Vec<&NcDimension> {
        let varies = |dimension: &&NcDimension| {
            let (stride, size) = (self.stride(dimension), dimension.size as usize);
            self.numbers.iter().enumerate().any(|(index, value)| {
                let first = self.numbers[index - index / stride % size * stride];
                value.to_bits() != first.to_bits() && *value != first
            })
        };
        self.dimensions.iter().filter(varies).collect()
    }

    /// The values along one dimension, at the start of the others.
    pub fn along(&self, dimension: &NcDimension) -> Vec<f64> {
        let stride = self.stride(dimension);
        (0..dimension.size as usize).map(|index| self.numbers[index * stride]).collect()
    }

    /// The mean at each index of a dimension that the variable has, leaving out missing values.
    pub fn means_along(&self, dimension: &NcDimension) -> Vec<f64> {
        let (stride, size) = (self.stride(dimension), dimension.size as usize);
        let (mut sums, mut counts) = (vec![0.0; size], vec![0.0; size]);
        for (index, value) in self.numbers.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            sums[index / stride % size] += value;
            counts[index / stride % size] += 1.0;
        }
        sums.iter().zip(counts).map(|(sum, count)| sum / count).collect()
    }

    /// The values over these extents, of which the last runs fastest.
    pub fn arranged(&self, extents: &[Extent]) -> impl Iterator<Item = f64> {
        let mut offsets = vec![0];
        for extent in extents {
            let stride = self.stride(&extent.dimension);
            let steps = |start: usize| extent.indices.clone().map(move |i| start + i * stride);
            offsets = offsets.into_iter().flat_map(steps).collect();
        }
        offsets.into_iter().map(|offset| self.numbers[offset])
    }
}

pub fn invalid(message: String) -> Error {
    Error::invalid(NETCDF, message)
}

fn unreadable(cause: &netcdf_reader::Error) -> Error {
    let cause = cause.to_string();
    // The reader does not export the type of this error, so its text is all there is to go by.
    let Some((_, number)) = cause.split_once("filter id ") else {
        return invalid(format!("is not the base64 of a whole NetCDF file: {cause}"));
    };
    let name = FILTERS.iter().find(|(own, _)| *own == number).map_or("a plug-in", |(_, name)| name);
    invalid(format!(
        "the file is compressed with {name}, HDF5 filter {number}, which hfray does not read. Write \
         it with zlib, or convert it with `nccopy -F none -d 4 in.nc out.nc`"
    ))
}
