"""The store: Oxigraph, transactions, the change that a request makes, and settings."""

from owlk_store.store.access import Access
from owlk_store.store.folder import StoreError
from owlk_store.store.outcomes import Outcome, Reasoning
from owlk_store.store.settings import SETTINGS
from owlk_store.store.store import Store
from owlk_store.store.transaction import Transaction

__all__ = ["SETTINGS", "Access", "Outcome", "Reasoning", "Store", "StoreError", "Transaction"]
