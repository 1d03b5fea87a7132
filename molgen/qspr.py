"""Models of a property from descriptors: fitting, storing and predicting."""

from molgen.properties.learning import Statistics
from molgen.properties.qspr import Model, fit, load, predict

__all__ = ["Model", "Statistics", "fit", "load", "predict"]
