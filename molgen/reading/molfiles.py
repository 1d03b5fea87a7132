"""One record of a MOL or SD file, as a SMILES with all its stereo."""

from contextlib import suppress

from molgen.reading.connection_tables import parse_table, read_table
from molgen.reading.markush_records import may_be_markush, read_markush_record
from molgen.reading.sd_records import field_of
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.writer import write_line
from molgen.utilities.errors import InputError

NOTE_OF_LOSS = "in the SMILES field"


def read_record(record: str) -> tuple[str, list[str]]:
    """That of the drawing, with a message for all that could not be read of it.

    If molgen noted that only the SMILES field has every mark, that is taken.
    """
    drawn, doubts = read_molfile(record)
    if NOTE_OF_LOSS in record and NOTE_OF_LOSS in field_of(record, "note"):
        with suppress(InputError):
            written = field_of(record, "SMILES").strip()
            if len({canonical_smiles(smiles, stereo=False) for smiles in (drawn, written)}) == 1:
                return written, []
    return drawn, doubts


def read_molfile(record: str) -> tuple[str, list[str]]:
    """A Markush structure becomes a CXSMILES."""
    if may_be_markush(record) and (generic := read_markush_record(record)):
        return generic
    text, parts, _, doubts = read_table(parse_table(record))
    return write_line(parts) if parts.marks else text, doubts
