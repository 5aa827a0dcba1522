"""The one error that the readers raise."""

import networkx as nx

from .wording import Advice, Message, Spelling, as_keywords


class BadFile(nx.NetworkXError, ValueError):
    """A file that cannot be read, or not in just one way."""

    def __init__(self, cause: str, line: int | None = None, *advice: str | Advice) -> None:
        super().__init__(cause, line, *advice)
        self.cause, self.line, self.advice, self.file = cause, line, advice, ""

    def __str__(self) -> str:
        return self.spelled(as_keywords)

    def spelled(self, spelling: Spelling) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return Message(f"{place}: {self.cause}", *self.advice).spelled(spelling)
