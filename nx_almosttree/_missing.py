"""What counts as no value, wherever a user's data is looked at.

Text is never missing here. Which words of a file stand for no value is for its reader to say, and
it turns those into None.
"""


def is_missing(value: object) -> bool:
    """Whether this is None, NaN, or pandas' NA or NaT."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas' NA has no truth value
        return True
    except ValueError:  # nor has an array
        return False
