//! Table 1: the standard symmetries.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A standard symmetry of a symmetric tensor (4.2.5, Table 1). It displays as its code, and parses from it.
///
/// ```
/// use iso10303::symmetry::Symmetry;
///
/// let symmetry: Symmetry = "PS011".parse()?;
/// assert_eq!(symmetry, Symmetry::OrthotropicTensor4In3d);
/// assert_eq!(symmetry.name(), "orthotropic_symmetric_tensor4_3d");
/// assert_eq!(symmetry.order(), 4);
/// assert_eq!(symmetry.dimension(), 3);
/// assert_eq!(symmetry.independent_values(), 9);
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// PS001: anisotropic, of order 2 in 2 dimensions, with 3 independent values.
    AnisotropicTensor2In2d,
    /// PS002: isotropic, of order 2 in 2 dimensions, with 1 independent value.
    IsotropicTensor2In2d,
    /// PS003: anisotropic, of order 2 in 3 dimensions, with 6 independent values.
    AnisotropicTensor2In3d,
    /// PS004: isotropic, of order 2 in 3 dimensions, with 1 independent value.
    IsotropicTensor2In3d,
    /// PS005: orthotropic, of order 2 in 3 dimensions, with 3 independent values.
    OrthotropicTensor2In3d,
    /// PS006: anisotropic, of order 4 in 2 dimensions, with 6 independent values.
    AnisotropicTensor4In2d,
    /// PS007: isotropic, of order 4 in 2 dimensions, with 2 independent values.
    IsotropicTensor4In2d,
    /// PS008: isotropic, of order 4 in 3 dimensions, with 2 independent values.
    IsotropicTensor4In3d,
    /// PS009: iso-orthotropic, of order 4 in 3 dimensions, with 3 independent values.
    IsoOrthotropicTensor4In3d,
    /// PS010: transversely isotropic, of order 4 in 3 dimensions, with 5 independent values.
    TransverseIsotropicTensor4In3d,
    /// PS011: orthotropic, of order 4 in 3 dimensions, with 9 independent values.
    OrthotropicTensor4In3d,
    /// PS012: monoclinic, of order 4 in 3 dimensions, with 13 independent values.
    MonoclinicTensor4In3d,
    /// PS013: anisotropic, of order 4 in 3 dimensions, with 21 independent values.
    AnisotropicTensor4In3d,
}

struct Row {
    code: &'static str,
    name: &'static str,
    order: usize,
    dimension: usize,
    independent_values: usize,
}

impl Symmetry {
    /// All of them, in the order of their codes.
    pub const ALL: &[Self] = &[
        Self::AnisotropicTensor2In2d,
        Self::IsotropicTensor2In2d,
        Self::AnisotropicTensor2In3d,
        Self::IsotropicTensor2In3d,
        Self::OrthotropicTensor2In3d,
        Self::AnisotropicTensor4In2d,
        Self::IsotropicTensor4In2d,
        Self::IsotropicTensor4In3d,
        Self::IsoOrthotropicTensor4In3d,
        Self::TransverseIsotropicTensor4In3d,
        Self::OrthotropicTensor4In3d,
        Self::MonoclinicTensor4In3d,
        Self::AnisotropicTensor4In3d,
    ];

    /// The `source_id` of a reference to Table 1.
    pub const SOURCE_ID: &str = "ISO-TS-10303-1099";

    const fn row(self) -> Row {
        let (code, name, order, dimension, independent_values) = match self {
            Self::AnisotropicTensor2In2d => ("PS001", "anisotropic_symmetric_tensor2_2d", 2, 2, 3),
            Self::IsotropicTensor2In2d => ("PS002", "isotropic_symmetric_tensor2_2d", 2, 2, 1),
            Self::AnisotropicTensor2In3d => ("PS003", "anisotropic_symmetric_tensor2_3d", 2, 3, 6),
            Self::IsotropicTensor2In3d => ("PS004", "isotropic_symmetric_tensor2_3d", 2, 3, 1),
            Self::OrthotropicTensor2In3d => ("PS005", "orthotropic_symmetric_tensor2_3d", 2, 3, 3),
            Self::AnisotropicTensor4In2d => ("PS006", "anisotropic_symmetric_tensor4_2d", 4, 2, 6),
            Self::IsotropicTensor4In2d => ("PS007", "isotropic_symmetric_tensor4_2d", 4, 2, 2),
            Self::IsotropicTensor4In3d => ("PS008", "isotropic_symmetric_tensor4_3d", 4, 3, 2),
            Self::IsoOrthotropicTensor4In3d => {
                ("PS009", "iso_orthotropic_symmetric_tensor4_3d", 4, 3, 3)
            }
            Self::TransverseIsotropicTensor4In3d => (
                "PS010",
                "transverse_isotropic_symmetric_tensor4_3d",
                4,
                3,
                5,
            ),
            Self::OrthotropicTensor4In3d => ("PS011", "orthotropic_symmetric_tensor4_3d", 4, 3, 9),
            Self::MonoclinicTensor4In3d => ("PS012", "monoclinic_symmetric_tensor4_3d", 4, 3, 13),
            Self::AnisotropicTensor4In3d => ("PS013", "anisotropic_symmetric_tensor4_3d", 4, 3, 21),
        };
        Row {
            code,
            name,
            order,
            dimension,
            independent_values,
        }
    }

    /// Its code, from `PS001` to `PS013`: the `item_id` of a reference to it.
    #[must_use]
    pub const fn code(self) -> &'static str {
        self.row().code
    }

    /// Its name in the table, such as `isotropic_symmetric_tensor4_3d`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The order of the tensor: 2 as for stress, or 4 as for elasticity.
    #[must_use]
    pub const fn order(self) -> usize {
        self.row().order
    }

    /// The dimension of the space: 2 or 3.
    #[must_use]
    pub const fn dimension(self) -> usize {
        self.row().dimension
    }

    /// How many numbers determine a tensor of this symmetry.
    #[must_use]
    pub const fn independent_values(self) -> usize {
        self.row().independent_values
    }

    pub(super) fn from_code(field: &str, code: &str) -> Result<Self, Error> {
        for &symmetry in Self::ALL {
            if symmetry.code() == code {
                return Ok(symmetry);
            }
        }
        let problem = format!("'{code}' is none of the symmetry codes PS001 to PS013");
        Err(Error::invalid(field, problem))
    }
}

impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.code())
    }
}

/// The error names `code`. Letter case counts, as it does in the standard's rule.
impl FromStr for Symmetry {
    type Err = Error;

    fn from_str(code: &str) -> Result<Self, Error> {
        Self::from_code("code", code)
    }
}
