import functools


@functools.cache
def area(width: float, height=1.0) -> float:
    return width * height


class Shelf(list):
    def __init__(
        self,  # A comment.
        *books,
        **labels,
    ):
        def by_title(book): return book.title
        self.sort(key=lambda book: by_title(book))

    if __debug__:
        @staticmethod
        async def check() -> dict[str, int]: ...


def last(): pass
