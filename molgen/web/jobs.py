"""The table of jobs. Each takes the fields of a request, and returns an answer for JSON.

A job runs in an empty folder of its own, and may leave files there.
"""

import json
import traceback
import warnings
from collections.abc import Callable

import molgen
from molgen.spectra.lsd_substructures import refuse_named_files
from molgen.utilities.errors import name_flags
from molgen.web import drawings, elucidate, exercises, explore, learn, structures
from molgen.web.fields import Answer, Fields

JOBS: dict[str, Callable[[Fields], Answer]] = {
    "count": explore.count,
    "estimate": explore.estimate,
    "likely": explore.likely,
    "download": explore.download,
    "drawn-structure": drawings.drawn_structure,
    "drawn-pattern": drawings.drawn_pattern,
    "stereoisomers": structures.stereoisomers,
    "model": structures.model,
    "elucidate": elucidate.elucidate,
    "exercise": exercises.exercise,
    "check-isomer": learn.check_isomer,
    "missing-isomers": learn.missing_isomers,
    "relate": learn.relate,
    "chirality": learn.chirality,
}


def prepare() -> None:
    """Small examples load the modules and tables that every job would otherwise load anew."""
    name_flags()
    refuse_named_files()
    for name in "elucidate", "estimate_count", "relate", "canon":
        getattr(molgen, name)
    query = Fields({"formula": "C3H7NO", "constraints": [["require", "C=O"]], "top": 2})
    explore.count(query)
    explore.count(Fields({"formula": "C4H6"}))
    explore.likely(query)
    explore.likely(Fields({"formula": "C5H6", "top": 40}))  # with cages, which are hard to draw
    structures.stereoisomers(Fields({"smiles": "CC(O)CC"}))
    structures.model(Fields({"smiles": "CCO"}))


def run(name: str, request: bytes) -> tuple[int, bytes]:
    """The HTTP status, and JSON with the answer or an `error`, and any `warnings`."""
    with warnings.catch_warnings(record=True, action="ignore") as caught:
        warnings.simplefilter("always", UserWarning)
        status, answer = _outcome(name, request)
    answer["warnings"] = list(dict.fromkeys(str(warning.message) for warning in caught))
    return status, json.dumps(answer).encode()


def _outcome(name: str, request: bytes) -> tuple[int, Answer]:
    if name not in JOBS:
        return 404, {"error": "there is no such job"}
    try:
        return 200, JOBS[name](Fields.of_json(request))
    except molgen.InputError as error:
        return 400, {"error": str(error)}
    except (molgen.RunError, OSError) as error:
        return 500, {"error": str(error)}
    except MemoryError:
        return 500, {"error": "out of memory; the command has no limit of memory"}
    except Exception as error:
        traceback.print_exc()
        return 500, {"error": f"an unexpected fault, which is worth reporting: {error!r}"}
