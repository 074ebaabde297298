"""Reading and replacing one key of a project's data, without changing the original."""

from typing import Any

from planner.errors import KeyPath


def value_at(data: Any, path: KeyPath, default: Any = None) -> Any:
    try:
        for part in path:
            data = data[part]
    except (LookupError, TypeError):
        return default
    return data


def with_value(data: Any, path: KeyPath, value: Any) -> Any:
    """A copy that shares all but the tables on the path. A value of None removes the key."""
    if not path:
        return value
    part, rest = path[0], path[1:]
    if value is None and value_at(data, path) is None:
        return data
    copy = data.copy()
    if rest:
        copy[part] = with_value(value_at(data, (part,), {}), rest, value)
    elif value is None:
        del copy[part]
    else:
        copy[part] = value
    return copy
