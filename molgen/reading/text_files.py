"""Reading a user's text file, in whatever form it was saved, and within limits."""

import codecs
import re
import sys
import warnings
import zlib
from collections.abc import Iterator
from io import BufferedIOBase

from molgen.utilities.errors import InputError

MAX_MEBIBYTES = 256
MAX_LINE = 1 << 20

# Western text has no such runs, but other code pages and broken UTF-8 give them.
_GARBLED = re.compile("[^\0-\x7f]{3}|Ã[\x80-\xbf]")
_BINARY_TABLES = b"PK\3\4", b"PAR1"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(name: str, mebibytes: int = MAX_MEBIBYTES, *, long_lines: bool = False) -> str:
    """A file, or for "-" standard input, unzipped and decoded, with plain line ends."""
    return decoded(read_bytes(name, mebibytes, long_lines=long_lines), name)


def read_bytes(name: str, mebibytes: int = MAX_MEBIBYTES, *, long_lines: bool = False) -> bytearray:
    try:
        with open(sys.stdin.fileno() if name == "-" else name, "rb", closefd=name != "-") as file:
            if file.peek(1).startswith(b"\x1f"):
                import gzip

                with gzip.open(file) as unzipped:
                    return _read_within(_blocks_of(unzipped), name, mebibytes, long_lines)
            is_zstandard = file.peek(4).startswith(b"\x28\xb5\x2f\xfd")
            blocks = _zstandard_blocks(file) if is_zstandard else _blocks_of(file)
            return _read_within(blocks, name, mebibytes, long_lines)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            f"cannot read {name!r}: {getattr(error, 'strerror', 0) or error}"
        ) from None


def decoded(data: bytearray, name: str) -> str:
    encoding = next((e for mark, e in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Structures and formulas are ASCII, so a wrong guess can only spoil names.
        text = data.decode("cp1252", errors="replace")
        if _GARBLED.search(text):
            warnings.warn(f"names in {name} may be garbled; save it as UTF-8", stacklevel=2)
    if "\0" in text:
        raise InputError(f"{name} is not a text file; save it as CSV or plain text, in UTF-8")
    return (re.sub("\r\n?", "\n", text) if "\r" in text else text).removesuffix("\x1a")


def _blocks_of(file: BufferedIOBase) -> Iterator[bytes]:
    return iter(lambda: file.read(MAX_LINE), b"")


def _zstandard_blocks(file: BufferedIOBase) -> Iterator[bytes]:
    """The library's own reader does not notice a file that is cut short."""
    import zstandard

    frame, rest = None, b""
    while packed := rest or file.read(512):  # which unpack to 16 MiB at most
        frame = frame or zstandard.ZstdDecompressor().decompressobj()
        try:
            data = frame.decompress(packed)
        except zstandard.ZstdError as error:
            raise OSError(str(error)) from None
        yield from (data[start : start + MAX_LINE] for start in range(0, len(data), MAX_LINE))
        frame, rest = (None, frame.unused_data) if frame.eof else (frame, b"")
    if frame:
        raise EOFError("the compressed file is cut short")


def _read_within(blocks: Iterator[bytes], name: str, mebibytes: int, long_lines: bool) -> bytearray:
    data, line = bytearray(), 0
    for block in blocks:
        data += block
        long_lines = long_lines or data.startswith(_BINARY_TABLES)
        if len(data) > mebibytes << 20:
            raise InputError(f"{name} is larger than the limit of {mebibytes} MiB")
        # Only a line that crosses from one block into the next can be too long.
        first = min(at for at in (block.find(b"\n"), block.find(b"\r"), len(block)) if at >= 0)
        if line + first > MAX_LINE and not long_lines:
            raise InputError(f"{name} has a line that is longer than the limit of 1 MiB")
        last = max(block.rfind(b"\n"), block.rfind(b"\r"))
        line = line + len(block) if last < 0 else len(block) - last - 1
    return data
