"""One sheet of an xlsx workbook as a table."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import MAX_BYTES, too_large
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Row, Table, check_extent, make_rows
from pwcc.core.formats.common.values import UNSAVED
from pwcc.core.formats.writing import exact
from pwcc.core.text import quote, some

# A tiny sheet can put one cell in the last column of each of a million rows, and openpyxl fills the gaps.
_MAX_CELLS = 5_000_000
_LAST_ROW = 2**20
_FORMULA = re.compile(rb"<(?:\w{1,10}:)?f[ >/]")
_MERGED_DOWN = re.compile(rb'mergeCell ref="A(\d{1,7}):A(\d{1,7})"')


def is_workbook(data: bytes) -> bool:
    """Whether the file is a zip archive, as every xlsx workbook is."""
    return data.startswith(b"PK\x03\x04")


def read_workbook(data: bytes, context: Context) -> Table:
    """The sheet that was asked for, or else the likeliest one."""
    import openpyxl  # slow to import; it parses with defusedxml, which refuses entities

    with _failures_explained(context):
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = archive.infolist()
        # zipfile stops at the size that a member declares, so the sum is a true bound.
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise too_large(context, "unpacked, the workbook is")
        if not any(member.filename.startswith("xl/") for member in members):
            raise context.error(
                "", "this is a zip archive but no xlsx workbook. Unpack it, or save it as xlsx."
            )
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        sheet = _choose_sheet(book.worksheets, context)
        xml, unsaved = archive.read(sheet._worksheet_path), set[str]()
        _check_size(xml, context)
        if _FORMULA.search(xml):
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            unsaved = _unsaved_formulas(sheet, formulas[sheet.title], context)
        merged = _merged_down(xml)
    return Table(lambda: _filled_down(_rows(sheet, context, unsaved), merged), context, unit="row")


def _check_size(xml: bytes, context: Context) -> None:
    """Count the rows and their values in the XML, since openpyxl would take many seconds to."""
    widths = [row.count(b"</v>") + row.count(b"</is>") for row in xml.split(b"</row>")]
    widths = [width for width in widths if width]
    context.check_rows(len(widths), "rows", headers=1)
    check_extent(len(widths), widths[-1] if widths else 0, "", context)


def _merged_down(xml: bytes) -> dict[int, int]:
    """The first and last row of each merged cell within column A. openpyxl's read-only mode does not tell."""
    spans = {int(first): int(last) for first, last in _MERGED_DOWN.findall(xml)}
    return spans if len(spans) > 1 else {}  # a single one is a heading above a row of units


def _filled_down(rows: Iterable[Row], merged: dict[int, int]) -> Iterator[Row]:
    """pandas writes each first name of a stacked matrix once, in a cell that spans all of its rows."""
    name, last = "", 0
    for row in rows:
        if row.number in merged:
            name, last = row.cells[0], merged[row.number]
        yield Row(row.number, [name, *row.cells[1:]]) if row.number <= last else row


def _unsaved_formulas(values: Any, formulas: Any, context: Context) -> set[str]:
    """The cells whose formulas no spreadsheet has worked out, as when a script wrote the workbook."""
    found = {
        cell.coordinate: value
        for (_, row), (_, saved) in zip(_cells(formulas, context), _cells(values, context), strict=True)
        for cell, value in zip(row, saved, strict=True)
        if cell.data_type == "f"
    }
    # XlsxWriter saves 0 for every formula, and asks for all to be worked out on opening.
    postponed = values.parent.calculation and values.parent.calculation.fullCalcOnLoad
    if postponed and all(cell.value in (0, None) for cell in found.values()):
        return set(found)
    return {address for address, cell in found.items() if cell.value is None and cell.data_type != "str"}


@contextmanager
def _failures_explained(context: Context) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", module="openpyxl"
            )  # about styles and other things we do not read
            yield
    except InputError:
        raise
    except Exception:  # a damaged workbook makes openpyxl raise nearly every kind of exception
        raise context.error(
            "", "the workbook is damaged, or declares XML entities. Save it again as xlsx or CSV."
        ) from None


def _choose_sheet(sheets: list[Any], context: Context) -> Any:
    titles, wanted = [sheet.title for sheet in sheets], context.options.sheet
    if wanted is not None:
        by_key = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        by_key |= {sheet.title.casefold(): sheet for sheet in sheets}
        if wanted.casefold() not in by_key:
            raise context.ask(
                "",
                f"there is no sheet {quote(wanted)}. There are {some(titles, 12)}.",
                "Check --sheet.",
                "sheet",
            )
        return by_key[wanted.casefold()]
    tables = [
        sheet
        for sheet in sheets
        if sheet.sheet_state == "visible"
        and any(row.filled > 1 for row in islice(_rows(sheet, context), MAX_TITLE_ROWS))
    ]
    named = [sheet for sheet in tables if re.search("edge|link|pair|matrix", sheet.title, re.IGNORECASE)]
    chosen = (named or tables or sheets)[0]
    if len(tables) > 1:
        others = some(sheet.title for sheet in tables if sheet is not chosen)
        context.assume(
            f"Read the sheet {quote(chosen.title)}, not {others}.", "Pass --sheet for another.", "sheet"
        )
    else:
        context.say(f"Read the sheet {quote(chosen.title)}.")
    return chosen


def _rows(sheet: Any, context: Context, unsaved: Container[str] = ()) -> Iterator[Row]:
    def text(cell: Any) -> str:
        address = getattr(cell, "coordinate", "") if unsaved else ""
        return UNSAVED + address if address in unsaved else _text(cell)

    return make_rows((number, map(text, cells)) for number, cells in _cells(sheet, context))


def _cells(sheet: Any, context: Context) -> Iterator[tuple[int, Sequence[Any]]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    rows, seen = enumerate(sheet.iter_rows(), 1), 0
    while True:
        with _failures_explained(context):
            batch = list(islice(rows, 50))
        seen += sum(len(cells) + 1 for _, cells in batch)
        if not batch:
            return
        if seen > _MAX_CELLS or batch[-1][0] > _LAST_ROW:
            raise context.error("", "the sheet spans too many cells. Copy the data to a new workbook.")
        yield from batch


def _text(cell: Any) -> str:
    """The cell as the spreadsheet shows it, but with all the digits of a number."""
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        padded = None
        with suppress(IndexError):  # a style that the workbook does not define
            padded = re.fullmatch("0{2,20}", cell.number_format or "")
        return str(value).zfill(len(padded[0]) if padded else 0)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return exact(value) if isinstance(value, float) else str(value)
