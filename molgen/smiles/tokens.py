"""Cutting a SMILES into its words: atoms, bonds, brackets, dots and ring labels."""

import re

_TOKEN = re.compile(r"\[[^\[\]]*\]|Br|Cl|%\(\d+\)|%\d\d|->|<-|.", re.DOTALL)

ATOM_STARTS = frozenset("[*BCNOPSFIbcnops")
LABEL_STARTS = frozenset("0123456789%")


def tokens(text: str) -> list[str]:
    """They join to the text again, whatever it is. Their first characters tell their kinds."""
    return _TOKEN.findall(text)


def atom_tokens(text: str) -> list[str]:
    return [token for token in tokens(text) if token[0] in ATOM_STARTS]


def label_number(token: str) -> int:
    return int(token.strip("%()"))


def label_token(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"
