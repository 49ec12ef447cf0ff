"""The lines of a text file, whichever system saved it, and the fields of a line."""
import codecs
import csv
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from .messages import FileError, reading

SEPARATORS = "\t;|, "  # from the least to the most likely to occur within a field
MAX_MEASURED = 16_000_000  # bytes
MEMORY_PER_BYTE = 30  # of a table with two columns, once it is read and drawn

PLAIN_LETTERS = {full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)} | {
    ord(letter): ord(plain)
    for letters, plain in (("\u2212\u2010\u2011\u2013\u2014", "-"), ("\u201c\u201d\u201e", '"'), ("\u2019", "'"),
                           ("\xa0\u2007\u2009\u202f\u3000\ufeff\f\x1a", " "), ("\xba", "\xb0"))
    for letter in letters}

# #N/A, #REF! and the #### of a column that is too narrow are a spreadsheet's cells.
TOO_NARROW = r'#{3,}"?(?: *[\t;|,][\s;|,"]*(?:[-+.]*\d|###)| +[-+.]*\d[-+\d.,eE# ]*$)'
COMMENT_MARK = re.compile(rf'[ \t"]*(?!{TOO_NARROW})(#+(?!N/A|[A-Z/0]+[!?])|[%!]+(?= )|//)')
OPEN_QUOTE = re.compile(r'(^|[\t;|,]) *"[^"]*$')
WORD = re.compile(r'"[^"]*"|(?:[^\s,]|(?<=\S),(?=\S))+')  # a comma belongs to a word only within it, as in 0,5


@dataclass
class Line:
    number: int
    text: str  # without the mark of a comment
    is_comment: bool


def encoding_of(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if b"\0" in data and re.search(r"[\d.,;\t -]{3}", data.decode(encoding, "replace"), re.ASCII):
            return encoding
    try:
        data.decode("utf-8")
        return "utf-8-sig"
    except UnicodeDecodeError:
        return "cp1252"


def read_text(path: Path) -> str:
    with reading(path):
        return decoded(path, path.read_bytes())


def read_measured_text(path: Path) -> str:
    """A pipe or a device has no size, so it is read up to the limit."""
    with reading(path), path.open("rb") as file:
        size = path.stat().st_size
        if size <= MAX_MEASURED and len(data := file.read(MAX_MEASURED + 1)) <= MAX_MEASURED:
            return decoded(path, data)
    amount = f"{size / 1e6:.1f}" if size else f"more than {MAX_MEASURED / 1e6:g}"
    raise FileError(path, f"it holds {amount} MB, which would take {'about' if size else 'over'} "
                    f"{MEMORY_PER_BYTE * max(size, MAX_MEASURED) / 1e9:.1f} GB of memory as a table; measured data "
                    f"may have at most {MAX_MEASURED / 1e6:g} MB, so keep only the rows to be drawn")


def decoded(path: Path, data: bytes) -> str:
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise FileError(path, "this is a workbook or an archive; save the table as CSV")
    text = data.decode(encoding_of(data), "replace")
    if re.search("[\1-\7]", text):
        raise FileError(path, "this is not a text file")
    return re.sub("\r\n?", "\n", text.replace("\0", ""))


def lines_of(text: str) -> Iterator[Line]:
    """All but empty rows and rules of dashes. A quoted cell with line breaks in it stays in one line."""
    texts = unicodedata.normalize("NFC", text).translate(PLAIN_LETTERS).split("\n")
    end = 0
    while (start := end) < len(texts):
        end += 1
        mark = COMMENT_MARK.match(texts[start])
        if not mark and texts[start].count('"') % 2 and OPEN_QUOTE.search(texts[start]):
            closing = next((k for k in range(end, min(end + 3, len(texts))) if '"' in texts[k]), start)
            end = closing + 1 if re.match(r'[^"]*" *([\t;|,]|$)', texts[closing]) else end
        line = " ".join(texts[start:end])[mark.end() if mark else 0:]
        if line.strip(SEPARATORS + '"-=_+:*`'):
            yield Line(start + 1, line, bool(mark))


def split(text: str, separator: str) -> list[str]:
    if separator == " ":
        fields = WORD.findall(text)
    elif '"' in text and len(text) < csv.field_size_limit():
        fields = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        fields = text.split(separator)
    return [field.strip(" \t\"'") for field in fields]
