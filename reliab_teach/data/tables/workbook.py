"""One sheet of an .xlsx workbook as rows of text cells."""

import datetime
import io
import warnings
import zipfile
from typing import Any

import openpyxl

from ...formatting import quoted
from .remedies import Option, ReadError
from .text_table import TextTable, check_bytes, check_size


def read_workbook(content: bytes, sheet: str | int | None) -> TextTable:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # zipfile never gives more of a member than its stated size, so the stated sizes can be trusted.
            check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
            if not any(name.endswith("workbook.xml") for name in archive.namelist()):
                raise ReadError(
                    "The file is a zip archive or a document, not an .xlsx workbook. "
                    "Save the table as CSV or .xlsx."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not used here
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            chosen, others = _choose(book, sheet)
            rows = _rows(chosen)
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise ReadError("The workbook is damaged. Open it in a spreadsheet and save it again.") from error
    return TextTable(rows, range(1, len(rows) + 1), sheet=chosen.title, other_sheets=others)


def _choose(book: Any, wanted: str | int | None) -> tuple[Any, tuple[str, ...]]:
    sheets = book.worksheets
    filled = [sheet for sheet in sheets if _has_cells(sheet)] or sheets[:1]
    if wanted is None:
        found = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
        problem = "The workbook has several sheets with data"
    else:
        name = str(wanted).strip().casefold()
        found = [sheet for sheet in sheets if sheet.title.strip().casefold() == name]
        found = found[:1] or [sheet for i, sheet in enumerate(sheets, start=1) if str(i) == name]
        problem = f"The workbook has no sheet {quoted(wanted)}. Those with data are"
    if len(found) != 1:
        names = ", ".join(quoted(sheet.title) for sheet in filled[:12])
        raise ReadError(f"{problem}: {names}.", "Choose one, as in {}.", Option("sheet", filled[0].title))
    return found[0], tuple(sheet.title for sheet in filled if sheet is not found[0])


def _has_cells(sheet: Any) -> bool:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the sheet short
    return any(value is not None for row in sheet.iter_rows(values_only=True) for value in row)


def _rows(sheet: Any) -> list[list[str]]:
    rows, cells = [], 0
    for values in sheet.iter_rows(values_only=True):
        rows.append([_text(value) for value in values])
        cells += len(values)
        check_size(len(rows), cells)
    while rows and not any(rows[-1]):
        rows.pop()
    return rows


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return f"{value:.15g}"  # all the digits that a spreadsheet keeps
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip()
