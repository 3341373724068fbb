//! Table 1 of Part 1099.

use iso10303::mapping::Mapper;
use iso10303::symmetry::Symmetry;
use iso10303::{arm, mim};

use crate::text::{assert_valid, content, model};

#[test]
fn the_rows() {
    let mut rows = Vec::new();
    for symmetry in Symmetry::ALL {
        let name = symmetry.name();
        let order = symmetry.order();
        let dimension = symmetry.dimension();
        let values = symmetry.independent_values();
        rows.push(format!("{symmetry} {name} {order} {dimension} {values}"));
    }
    let table = [
        "PS001 anisotropic_symmetric_tensor2_2d 2 2 3",
        "PS002 isotropic_symmetric_tensor2_2d 2 2 1",
        "PS003 anisotropic_symmetric_tensor2_3d 2 3 6",
        "PS004 isotropic_symmetric_tensor2_3d 2 3 1",
        "PS005 orthotropic_symmetric_tensor2_3d 2 3 3",
        "PS006 anisotropic_symmetric_tensor4_2d 4 2 6",
        "PS007 isotropic_symmetric_tensor4_2d 4 2 2",
        "PS008 isotropic_symmetric_tensor4_3d 4 3 2",
        "PS009 iso_orthotropic_symmetric_tensor4_3d 4 3 3",
        "PS010 transverse_isotropic_symmetric_tensor4_3d 4 3 5",
        "PS011 orthotropic_symmetric_tensor4_3d 4 3 9",
        "PS012 monoclinic_symmetric_tensor4_3d 4 3 13",
        "PS013 anisotropic_symmetric_tensor4_3d 4 3 21",
    ];
    assert_eq!(rows, table);
}

#[test]
fn each_row_goes_to_and_from_codes_and_instances() {
    let mut arm = arm::Model::new();
    let mut mim = mim::Model::new();
    for &symmetry in Symmetry::ALL {
        assert_eq!(symmetry.code().parse::<Symmetry>().unwrap(), symmetry);
        let in_arm = symmetry.add_to_arm(&mut arm);
        let in_mim = symmetry.add_to_mim(&mut mim);
        assert_eq!(Symmetry::from_arm(&arm, in_arm).unwrap(), Some(symmetry));
        assert_eq!(Symmetry::from_mim(&mim, in_mim).unwrap(), Some(symmetry));
        assert_eq!(symmetry.add_to_arm(&mut arm), in_arm, "it is added once");
        assert_eq!(symmetry.add_to_mim(&mut mim), in_mim, "it is added once");
    }
    assert_valid(&arm);
    assert_valid(&mim);
    let mut mapped = mim::Model::new();
    let outcome = Mapper::new().to_mim(&arm, &mut mapped).unwrap();
    assert!(outcome.is_complete());
    assert_eq!(content(&mapped), content(&mim));
}

#[test]
fn an_unknown_code_is_refused() {
    for code in ["PS000", "PS014", "ps001", "", "PS1"] {
        let error = code.parse::<Symmetry>().unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("code: '{code}' is none of the symmetry codes PS001 to PS013")
        );
    }
}

#[test]
fn symmetries_that_are_no_row() {
    let file: mim::Model = model(
        "#1=EXTERNAL_SOURCE(MESSAGE('ISO-TS-10303-1099')); #2=EXTERNAL_SOURCE(IDENTIFIER('crystals'));
         #3=PHQNSY('S','s',$,'n',$); #4=PQSBLR('S','s',$,'n',$,IDENTIFIER('PS001'),#2);
         #5=PQSBLR('S','s',$,'n',$,MESSAGE('PS002'),#1); #6=SPQS('S','s',$,'n',$,IDENTIFIER('PS014'),#1);
         #7=SPQS('S','s',$,'n',$,IDENTIFIER('PS001'),#2); #8=PHQNSY($,'s',$,'n',$);",
    );
    let read = |id| Symmetry::from_mim(&file, id).map_err(|error| error.field().map(str::to_owned));
    let found: Vec<_> = file
        .all::<mim::PhysicalQuantitySymmetry>()
        .map(read)
        .collect();
    let refused = |field: &str| Err(Some(field.to_owned()));
    let row = Ok(Some(Symmetry::IsotropicTensor2In2d));
    assert_eq!(
        found,
        [
            Ok(None),
            Ok(None),
            row,
            refused("item_id"),
            refused("source_id"),
            Err(None)
        ]
    );
}
