"""Workbooks that other programs have saved."""

from datetime import date
from pathlib import Path

import xlwt
from command import run, step_materials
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


def test_the_old_format_is_read_with_a_warning_about_percentages(tmp_path: Path) -> None:
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Analysis")
    rows: list[list[str | float]] = [["product", "constituent", "value", "unit"], ["plate", "Mn", 1.425, "%"]]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    workbook.save(tmp_path / "certificate.xls")

    done = run("import", tmp_path / "certificate.xls", "-o", tmp_path / "certificate.stp")
    assert "save the table as xlsx" in done.stderr
    assert step_materials("list", tmp_path / "certificate.stp") == "plate: Mn = 1.425 %\n"
