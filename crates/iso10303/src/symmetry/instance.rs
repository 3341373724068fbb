//! The rows of Table 1 as instances of the ARM and the MIM.

use expressc_runtime::Is;

use super::Symmetry;
use crate::downcast::Downcast;
use crate::reuse::shared;
use crate::{Error, Ref, arm, mim};

/// The standard leaves the inherited `property_type` open.
const PROPERTY_TYPE: &str = "symmetry";

impl Symmetry {
    /// Its instance in an ARM model, which is added unless the model has one.
    pub fn add_to_arm(self, model: &mut arm::Model) -> Ref<arm::StandardPhysicalQuantitySymmetry> {
        for id in model.all() {
            if let Ok(Some(found)) = Self::from_arm(model, id)
                && found == self
            {
                return id;
            }
        }
        model.add(arm::StandardPhysicalQuantitySymmetry {
            independent_property_id: self.code().into(),
            property_type: PROPERTY_TYPE.into(),
            independent_property_description: None,
            class_id: self.code().into(),
            name: self.name().into(),
            class_description: None,
            item_id: self.code().into(),
            source_id: Self::SOURCE_ID.into(),
        })
    }

    /// Its instance in a MIM model, which is added unless the model has one.
    pub fn add_to_mim(self, model: &mut mim::Model) -> Ref<mim::StandardPhysicalQuantitySymmetry> {
        for id in model.all() {
            if let Ok(Some(found)) = Self::from_mim(model, id)
                && found == self
            {
                return id;
            }
        }
        let source_id = mim::SourceItem::Identifier(Self::SOURCE_ID.into());
        let source = shared(model, mim::ExternalSource { source_id });
        let symmetry = model.add(mim::StandardPhysicalQuantitySymmetry {
            id: self.code().into(),
            general_property_name: PROPERTY_TYPE.into(),
            general_property_description: None,
            group_name: self.name().into(),
            group_description: None,
            item_id: mim::SourceItem::Identifier(self.code().into()),
            source,
        });
        model.add(mim::IdAttribute {
            attribute_value: self.code().into(),
            identified_item: symmetry.into(),
        });
        symmetry
    }

    /// The row that a symmetry of an ARM model refers to. It is `None` if the symmetry is from another library, or
    /// from none.
    ///
    /// # Errors
    /// If the instance is gone or faulty. Names `item_id` if Table 1 lacks the code, and `source_id` if a standard
    /// symmetry has another source.
    pub fn from_arm<T>(model: &arm::Model, symmetry: Ref<T>) -> Result<Option<Self>, Error>
    where
        T: Is<arm::PhysicalQuantitySymmetry>,
    {
        // A faulty symmetry is an error, even if it is from no library.
        model.get(symmetry.upcast::<arm::PhysicalQuantitySymmetry>())?;
        let Some(id) = model.downcast::<arm::PhysicalQuantitySymmetryByLibraryReference>(symmetry)
        else {
            return Ok(None);
        };
        let reference = model.get(id)?;
        let is_standard = model.is_a::<arm::StandardPhysicalQuantitySymmetry>(id);
        Self::from_reference(&reference.source_id, &reference.item_id, is_standard)
    }

    /// The row that a symmetry of a MIM model refers to. It is `None` if the symmetry is from another library, or
    /// from none.
    ///
    /// # Errors
    /// As [`from_arm`](Self::from_arm).
    pub fn from_mim<T>(model: &mim::Model, symmetry: Ref<T>) -> Result<Option<Self>, Error>
    where
        T: Is<mim::PhysicalQuantitySymmetry>,
    {
        // A faulty symmetry is an error, even if it is from no library.
        model.get(symmetry.upcast::<mim::PhysicalQuantitySymmetry>())?;
        let Some(id) = model.downcast::<mim::PhysicalQuantitySymmetryByLibraryReference>(symmetry)
        else {
            return Ok(None);
        };
        let reference = model.get(id)?;
        let text =
            |field, item| source_text(item).ok_or_else(|| Error::invalid(field, "it is not text"));
        let source_id = text("source_id", model.get(reference.source)?.source_id)?;
        let item_id = text("item_id", reference.item_id)?;
        let is_standard = model.is_a::<mim::StandardPhysicalQuantitySymmetry>(id);
        Self::from_reference(&source_id, &item_id, is_standard)
    }

    fn from_reference(
        source_id: &str,
        item_id: &str,
        is_standard: bool,
    ) -> Result<Option<Self>, Error> {
        if source_id == Self::SOURCE_ID {
            return Self::from_code("item_id", item_id).map(Some);
        }
        if is_standard {
            let problem = format!(
                "a standard symmetry is from '{}', not '{source_id}'",
                Self::SOURCE_ID
            );
            return Err(Error::invalid("source_id", problem));
        }
        Ok(None)
    }
}

pub(crate) fn source_text(item: mim::SourceItem) -> Option<String> {
    match item {
        mim::SourceItem::Identifier(identifier) => Some(identifier.0),
        mim::SourceItem::Message(message) => Some(message.0),
        mim::SourceItem::Other(_) => None,
    }
}
