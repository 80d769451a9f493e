import pytest

from dragonet import walk


def count_down(n):
    if n == 0:
        return 0
    if n == -1:
        raise KeyError(n)
    return 1 + (yield count_down(n - 1 if n > 0 else n + 1))


def test_depth_is_not_limited():
    assert walk(count_down(200_000)) == 200_000


def test_an_exception_reaches_the_caller_that_catches_it():
    def guarded():
        try:
            return (yield count_down(-5))
        except KeyError:
            return (yield count_down(3))

    assert walk(guarded()) == 3
    with pytest.raises(KeyError):
        walk(count_down(-5))
