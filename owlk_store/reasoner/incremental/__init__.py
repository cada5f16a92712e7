"""Reasoning about a few individuals out of many, with the same answers as for all."""

from owlk_store.reasoner.incremental.fragment import Fragment, Terminology
from owlk_store.reasoner.incremental.influence import Influence, Route
from owlk_store.reasoner.incremental.survey import Survey

__all__ = ["Fragment", "Influence", "Route", "Survey", "Terminology"]
