"""Only for pickles of version 1, which name a module that was once in this package."""

from molgen._pickles import add_former_module
from molgen.writing.ranking import Ranking, Scored, Table

add_former_module("molgen.formats.ranking", Ranking=Ranking, Scored=Scored, Table=Table)
