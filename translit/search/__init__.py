"""Search an index in one script with a query in another."""

from translit.search.expansion import QueryExpander
from translit.search.query import Query, Term

__all__ = ["Query", "QueryExpander", "Term"]
