"""One sheet of an .xlsx workbook as rows of text cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import openpyxl

from ...formatting import quoted
from .remedies import Option, ReadError
from .text_table import TextTable, check_bytes, check_size

_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(content: bytes, sheet: str | int | None) -> TextTable:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # zipfile never gives more of a member than its stated size, so the stated sizes can be trusted.
            check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
            uncalculated = _survey(archive)
            if not any(name.endswith("workbook.xml") for name in archive.namelist()):
                raise ReadError(
                    "The file is a zip archive or a document, not an .xlsx workbook. "
                    "Save the table as CSV or .xlsx."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not used here
            chosen, others = _choose(_open(content, results=True), sheet)
            rows = _rows(chosen)
            if uncalculated:  # show such a formula, which would otherwise pass for an empty cell
                formulas = _rows(_open(content, results=False)[chosen.title])
                rows = [
                    [result or formula for result, formula in zip_longest(row, raw, fillvalue="")]
                    for row, raw in zip_longest(rows, formulas, fillvalue=[])
                ]
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise ReadError("The workbook is damaged. Open it in a spreadsheet and save it again.") from error
    return TextTable(rows, range(1, len(rows) + 1), sheet=chosen.title, other_sheets=others)


def _survey(archive: zipfile.ZipFile) -> bool:
    """Refuse an outsize sheet before it is parsed. Tell whether any formula was saved without its result."""
    uncalculated = False
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            xml = archive.read(name)
            check_size(xml.count(b"<row"), sum(map(xml.count, (b"<c ", b"<c>", b"<c/>"))))
            uncalculated = uncalculated or (b"</f>" in xml and _NO_RESULT.search(xml) is not None)
    return uncalculated


def _open(content: bytes, *, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)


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
    return any(value is not None for row in _values(sheet) for value in row)


def _values(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the sheet short
    cells = 0
    for rows, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells += len(values)
        check_size(rows, cells)
        yield values


def _rows(sheet: Any) -> list[list[str]]:
    rows = [[_text(value) for value in values] for values in _values(sheet)]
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
