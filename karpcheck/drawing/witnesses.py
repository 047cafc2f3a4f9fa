"""A witness from a file, for marking in a picture."""

from typing import Any

from karpcheck.formats.jsontext import documents
from karpcheck.formats.text import open_source


def read_witness(path: str) -> Any:
    """The JSON itself, or the "witness" of a line from `solve --json` or `decode --json`."""
    source = open_source(path)
    found = [data for data, _ in documents(source)]
    if len(found) != 1 or not isinstance(found[0], dict | list):
        raise source.error(1, "expected one witness, as a JSON list or object")
    [data] = found
    return data["witness"] if isinstance(data, dict) and "answer" in data and "witness" in data else data
