"""Sets of data values, and the inequalities between variables that range over them."""

from owlk_store.reasoner.datatypes.problem import Problem
from owlk_store.reasoner.datatypes.ranges import DataRanges
from owlk_store.reasoner.datatypes.sets import ValueSet

__all__ = ["DataRanges", "Problem", "ValueSet"]
