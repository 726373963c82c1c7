"""The one error that the oracle reports to its user."""

from collections.abc import Iterator
from contextlib import contextmanager


class OracleError(Exception):
    """Input that cannot be evaluated. The message gives the place and the cause."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Puts `place` in front of the message of any error raised inside."""
    try:
        yield
    except OracleError as error:
        raise OracleError(f"{place}: {error}") from None
    except OSError as error:
        raise OracleError(f"{place}: {error.strerror}") from None
    except ZeroDivisionError:
        raise OracleError(f"{place}: a length, radius or direction is zero") from None
    except RecursionError:
        raise OracleError(f"{place}: references are cyclic or nested too deeply") from None
