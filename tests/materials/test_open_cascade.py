"""Open CASCADE reads the materials that `assign` writes."""

import os
from pathlib import Path

import pytest
from command import step_materials
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.STEPCAFControl import STEPCAFControl_Reader, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name, TDataStd_TreeNode
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc, XCAFDoc_DocumentTool, XCAFDoc_Material

SCHEMAS = ["AP214IS", "AP242DIS"]
CORPUS = Path(os.environ["SHARED"]) / "corpus/step"
EXPORTED = {
    "occt61-as1-ap214.stp": "nut",
    "nx10-ap214.stp": "TTRS20153",
    "proe-as1-ap203e2.stp": "BOLT",
    "onshape-ap242.stp": "terminal_blocks_a-tb350-te03",
    "fusion-ap242.stp": "Model",
    "inventor2019-ap214.stp": "Cube 10x10",
}
TABLE = """product,constituent,property,value,unit,method
plate,C,,0.16,%,
plate,,yield strength,392,MPa,ISO 6892
plate,,finish,pickled,,
"""


def new_document() -> TDocStd_Document:
    return TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))


def export_assembly(path: Path, schema: str, material_of_bracket: str | None = None) -> None:
    """Writes an assembly of a bracket and a pin."""
    document = new_document()
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    assembly = shapes.NewShape()
    for size, name in enumerate(["bracket", "pin"], start=1):
        part = shapes.AddShape(BRepPrimAPI_MakeBox(size, 2, 3).Shape(), False)
        TDataStd_Name.Set_s(part, TCollection_ExtendedString(name))
        shapes.AddComponent(assembly, part, TopLoc_Location())
        if name == "bracket" and material_of_bracket:
            text = TCollection_HAsciiString
            materials = XCAFDoc_DocumentTool.MaterialTool_s(document.Main())
            measure = text("POSITIVE_RATIO_MEASURE")
            materials.SetMaterial(part, text(material_of_bracket), text(""), 1.0, text("density"), measure)
    shapes.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    assert Interface_Static.SetCVal_s("write.step.schema", schema)
    writer.ChangeWriter().Model(True)
    assert writer.Perform(document, str(path))
    assert ("AP242" in path.read_text()) == ("AP242" in schema)


def materials(path: Path) -> dict[str, tuple[str, float]]:
    """The name and the density in g/cm³ of the material of each shape that has one, by the shape's name."""
    document = new_document()
    reader = STEPCAFControl_Reader()
    reader.SetMatMode(True)
    assert reader.ReadFile(str(path)) == IFSelect_ReturnStatus.IFSelect_RetDone
    assert reader.Transfer(document)
    found = {}
    # The material of a part with several bodies goes to those, which are further down.
    shapes = TDF_ChildIterator(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()), True)
    while shapes.More():
        shape = shapes.Value()
        if shape.IsAttribute(XCAFDoc.MaterialRefGUID_s()):
            found[name_of(shape)] = material_of(shape)
        shapes.Next()
    return found


def name_of(shape: TDF_Label) -> str:
    name = TDataStd_Name()
    if not shape.IsAttribute(TDataStd_Name.GetID_s()):
        return name_of(shape.Father())
    shape.FindAttribute(TDataStd_Name.GetID_s(), name)
    return str(name.Get().ToExtString())


def material_of(shape: TDF_Label) -> tuple[str, float]:
    link = TDataStd_TreeNode()
    assert shape.FindAttribute(XCAFDoc.MaterialRefGUID_s(), link)
    material = XCAFDoc_Material()
    assert link.Father().Label().FindAttribute(XCAFDoc_Material.GetID_s(), material)
    return material.GetName().ToCString(), round(material.GetDensity(), 9)


def assign(file: Path, product: str, material: str, *options: str | Path) -> None:
    step_materials("assign", file, "--product", product, "--material", material, *options, "-o", file)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_each_part_has_its_last_material(tmp_path: Path, schema: str) -> None:
    file = tmp_path / "assembly.stp"
    export_assembly(file, schema)
    assert materials(file) == {}
    assign(file, "bracket", "S355", "--density", "7850 kg/m3")
    assert materials(file) == {"bracket": ("S355", 7.85)}
    assign(file, "pin", "brass", "--density", "8.5 g/cc")
    assign(file, "bracket", "EN AW-6082 T6", "--density", "2.7 g/cm3")
    assert materials(file) == {"bracket": ("EN AW-6082 T6", 2.7), "pin": ("brass", 8.5)}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_no_value_of_a_table_is_taken_for_the_name_or_the_density(tmp_path: Path, schema: str) -> None:
    file = tmp_path / "assembly.stp"
    table = tmp_path / "table.csv"
    export_assembly(file, schema)
    table.write_text(TABLE)
    assign(file, "bracket", "S355", "--from", table)
    assert materials(file) == {"bracket": ("S355", 0.0)}
    assign(file, "bracket", "S355", "--from", table, "--density", "7.85 g/cm3")
    assert materials(file) == {"bracket": ("S355", 7.85)}


@pytest.mark.parametrize("options", [[], ["--replace"]])
def test_the_new_material_goes_before_that_of_the_cad_system(tmp_path: Path, options: list[str]) -> None:
    file = tmp_path / "assembly.stp"
    export_assembly(file, "AP214IS", material_of_bracket="Generic")
    assert materials(file)["bracket"][0] == "Generic"
    assert "bracket (Generic)" in step_materials("list", file)
    assign(file, "bracket", "S355", "--density", "7.85 g/cm3", *options)
    assert materials(file) == {"bracket": ("S355", 7.85)}


def test_the_first_edition_of_ap203_is_read_if_it_was_forced(tmp_path: Path) -> None:
    file = tmp_path / "assembly.stp"
    export_assembly(file, "AP203")
    assign(file, "bracket", "S355", "--density", "7.85 g/cm3", "--force")
    assert materials(file) == {"bracket": ("S355", 7.85)}


@pytest.mark.skipif(not CORPUS.is_dir(), reason="there is no corpus")
@pytest.mark.parametrize("name", EXPORTED)
def test_files_of_other_cad_systems(tmp_path: Path, name: str) -> None:
    file = tmp_path / name
    file.write_bytes((CORPUS / name).read_bytes())
    assign(file, EXPORTED[name], "EN AW-6082 T6", "--density", "2.7 g/cm3")
    assert set(materials(file).values()) == {("EN AW-6082 T6", 2.7)}
