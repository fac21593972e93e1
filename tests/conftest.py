"""Shipped models, built once into the cache and shared by every test."""

from functools import cache

import pytest

import translit


@pytest.fixture(scope="session")
def shipped():
    """A function from a pair name to its loaded model."""
    return cache(translit.load)


@pytest.fixture(scope="session")
def hindi(shipped):
    return shipped("hi-en")


@pytest.fixture(scope="session")
def english_hindi(shipped):
    return shipped("en-hi")
