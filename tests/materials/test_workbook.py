"""A workbook that another program has saved."""

from datetime import date
from pathlib import Path

from command import step_materials
from openpyxl import Workbook


def test_cells_are_read_as_they_show(tmp_path: Path) -> None:
    workbook = Workbook()
    sheet = workbook.active
    sheet.append(["Inspection certificate"])
    sheet.append([])
    sheet.append(["Product", "Batch", "Constituent", "Property", "Value", "Unit", "Tested"])
    sheet.append(["plate", 48213, "C", None, 0.0016, "%"])
    sheet.append([None, 48213, None, "Rm", 538, "N/mm²", date(2026, 3, 4)])
    sheet["E4"].number_format = "0.00%"
    sheet.merge_cells("A1:G1")
    sheet.merge_cells("A4:A5")
    workbook.save(tmp_path / "certificate.xlsx")

    step_materials("import", tmp_path / "certificate.xlsx", "-o", tmp_path / "certificate.stp")
    assert step_materials("list", tmp_path / "certificate.stp").splitlines() == [
        "plate, 48213: C = 0.16 %",
        "plate, 48213: Rm [Tested 2026-03-04] = 538 N/mm^2",
    ]
