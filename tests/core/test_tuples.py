import copy
import pickle
import typing

import pytest

from cyblast.core.tuples import NamedTuple


class Ours(NamedTuple):
    start: int
    new: "list[Ours]"
    name: str = "x"

    @property
    def twice(self):
        return 2 * self.start


Theirs = typing.NamedTuple("Ours", [("start", int), ("new", list), ("name", str)])  # noqa: UP014


def test_it_behaves_as_the_standard_one():
    ours, theirs = Ours(1, new=[]), Theirs(1, [], "x")
    for view in (tuple, repr, lambda each: (each._fields, each._asdict(), each._replace(name="y"), each.name)):
        assert view(ours) == view(theirs)
    assert ours.twice == 2
    assert type(ours._replace(start=2)) is type(copy.deepcopy(ours)) is type(pickle.loads(pickle.dumps(ours))) is Ours
    assert pickle.loads(pickle.dumps(ours)) == ours


@pytest.mark.parametrize("name", ["start", "other"])
def test_it_is_read_only(name):
    with pytest.raises(AttributeError):
        setattr(Ours(1, []), name, 2)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Ours(1), r"Ours\(\) missing 1 required positional argument: 'new'"),
        (lambda: Ours(1, [])._replace(stop=2), "Ours has no field stop"),
        (lambda: type("Child", (Ours,), {}), "must derive from NamedTuple alone"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(TypeError, match=message):
        mistake()


def test_defaults_come_last():
    with pytest.raises(TypeError, match="without a default follows"):

        class Wrong(NamedTuple):
            first: int = 0
            second: int
