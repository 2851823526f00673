"""A table or a run among the words of a screenshot, and what to doubt in it."""

from engine.reading.screens.read import Candidate, best_run, curves_in
from engine.reading.screens.sighting import Sighting, sightings

__all__ = ["Candidate", "Sighting", "best_run", "curves_in", "sightings"]
