"""From the bytes of a file to its text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from itertools import islice

from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import MAX_ENTRIES, MAX_HEADERS, MAX_ROWS, Context
from pwcc.core.text import quote, some

MAX_BYTES = 25 * 2**20
_MAX_LINES = 5_000_000  # more than any file within the limit needs, unless it is nearly all empty lines

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "this is an old (.xls) or encrypted workbook. Save it as plain .xlsx or CSV.",
    b"\x93NUMPY": "this is a NumPy file. Save it as CSV, or pass the array to Instance.from_numpy.",
    b"LEDA.GRAPH": "this is a LEDA graph, which is not read. Save it as GraphML or CSV.",
    b"PAR1": "this is a Parquet file. Save it as CSV, or pass the table to Instance.from_pandas.",
    **{
        bytes([0x80, protocol]): "this is a pickle, which could run code and is never opened. Save it as CSV."
        for protocol in range(2, 6)
    },
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ud800-\udfff]")
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,30})")
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_FILLED_LINE = re.compile(r"[^\s,;][^\r\n]*")  # spreadsheets write an empty row as its delimiters
_TYPOGRAPHY = "–—‘’‚“”„…€°·´×\xa0"


def too_large(context: Context, what: str = "the file is") -> InputError:
    """The error for a file beyond the limit on bytes."""
    return context.error("", f"{what} larger than the limit of {MAX_BYTES >> 20} MB. Use a part of the data.")


def unpack(data: bytes, context: Context) -> bytes:
    """The contents of a file within the size limit, unpacked if it is a .gz, as SNAP's are."""
    if len(data) > MAX_BYTES:
        raise too_large(context)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise context.error("", "the gzip file is damaged. Download or pack it again.") from None
    if len(data) > MAX_BYTES:
        raise too_large(context, "unpacked, the file is")
    return data


def decode(data: bytes, context: Context) -> str:
    """The text, without byte-order marks. Its line ends are left as they are."""
    for magic, problem in _NOT_TEXT.items():
        if data.startswith(magic):
            raise context.error("", problem)
    encoding = _marked_encoding(data) or context.options.encoding or _unmarked_encoding(data, context)
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError) as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise context.ask(
            f"line {line}", f"a byte here is not {encoding}.", "Correct it, or pass --encoding.", "encoding"
        ) from None
    if context.options.encoding not in (None, encoding):
        context.without_effect("encoding", f"here, since a byte-order mark declares {encoding}")
    # Old DOS programs end a file with Ctrl-Z, and files that were joined have a mark at each seam.
    text = text.rstrip("\x1a\x00").replace("\n\ufeff", "\n").lstrip("\ufeff")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text, 0, 1000)) > 3:
            raise _not_text(context)
        line = text.count("\n", 0, control.start()) + 1
        raise context.error(f"line {line}", f"there is a control character, {quote(control[0])}. Remove it.")
    if text.startswith("```"):  # copied from a page or a chat, with the fence around it
        text = re.sub(r"\A```\w*|```\s*\Z", "", text)
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise context.error("", f"the file has more than {_MAX_LINES:,} lines. Use a part of the data.")
    if not text.strip():
        raise context.error("", "the file is empty.")
    if not encoding.startswith("utf-8") and not context.notes:
        context.say(f"The text is encoded as {encoding}.")
    return text


def check_lines(text: str, context: Context) -> None:
    """Refuse a text with too many rows, without splitting it."""
    if text.count("\n") + text.count("\r") >= MAX_ROWS:
        context.check_rows(count_matches(_FILLED_LINE, text), "rows", headers=MAX_HEADERS)


def check_words(text: str, context: Context) -> None:
    """Refuse a text with too many values, however they are spread over its lines."""
    if len(text) > 2 * MAX_ENTRIES:
        context.check_entries(len(text.replace(",", " ").split(maxsplit=MAX_ENTRIES)), "values")


def count_matches(pattern: re.Pattern[str], text: str) -> int:
    """How often the pattern occurs, counted no further than just beyond the limit on rows."""
    return sum(1 for _ in islice(pattern.finditer(text), MAX_ROWS + MAX_HEADERS + 1))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without the spaces around them, numbered as an editor would."""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if stripped := line.strip():
            yield number, stripped


def uncommented_lines(text: str) -> Iterator[tuple[int, str]]:
    """As `numbered_lines`, without those that begin with # or %."""
    return ((number, line) for number, line in numbered_lines(text) if not line.startswith(("#", "%")))


def _not_text(context: Context) -> InputError:
    return context.error("", "this is neither text nor an xlsx workbook. Save the data as CSV.")


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_encoding(data: bytes, context: Context) -> str:
    # Digits and separators put a zero into every other byte of UTF-16.
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 4 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 4 > odd.count(0):
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if _CONTROL.search(data[:10_000].decode("latin-1")):
            raise _not_text(context) from None
        if declared := _XML_ENCODING.match(data):
            return declared[1].decode()
        # With more well-formed accents than stray bytes, it is UTF-8, and the error should point at the byte.
        text = data[: error.start + 100_000].decode("utf-8", errors="replace")
        if len(text) - len(text.encode("ascii", errors="ignore")) <= 2 * text.count("\ufffd"):
            return _code_page(data, error.start, context)
    return "utf-8"


def _code_page(data: bytes, first_problem: int, context: Context) -> str:
    """The Windows code page under which the words look like Latin script. The user must name any other."""
    words = list(
        dict.fromkeys(_WORD_BEYOND_ASCII.findall(data, max(0, first_problem - 30), first_problem + 10**5))
    )
    for encoding in ("cp1252", "cp1250"):
        decoded = [word.decode(encoding, errors="replace") for word in words]
        if all(map(_looks_latin, decoded)):
            context.assume(
                f"The file is not UTF-8, so it was read as {encoding}, which gives {some(decoded, 3)}.",
                "If that is wrong, pass --encoding.",
                "encoding",
            )
            return encoding
    word = next(word for word in words if not _looks_latin(word.decode("cp1252", errors="replace")))
    readings = [
        f"{quote(text)} in {encoding}"
        for encoding in ("cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman", "cp932", "gbk")
        if "\ufffd" not in (text := word.decode(encoding, errors="replace"))
    ]
    line = data.count(b"\n", 0, data.find(word)) + 1
    raise context.ask(
        f"line {line}",
        f"the file is not UTF-8, and its encoding is unclear: one word reads {', '.join(readings)}.",
        "Pass the right one with --encoding, or save the file as UTF-8.",
        "encoding",
    )


def _looks_latin(word: str) -> bool:
    letters = [letter for letter in word if letter not in _TYPOGRAPHY]
    foreign_script = len(letters) > 2 and not any(letter.isascii() for letter in letters)
    return all(letter.isalpha() for letter in letters) and not foreign_script
