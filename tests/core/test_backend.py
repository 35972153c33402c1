import platform

import pytest

from cyblast.core.backend import Backend, available_backends


def test_the_default_is_the_fastest_and_scalar_is_always_there():
    assert Backend().name == available_backends()[0]
    assert available_backends()[-1] == Backend("scalar").name == "scalar"


def test_neon_is_the_default_on_arm_and_absent_elsewhere():
    if platform.machine() in ("aarch64", "arm64"):
        assert available_backends() == ("neon", "scalar")
    else:
        assert "neon" not in available_backends()


def test_an_unknown_backend_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match=r"'mmx'.*scalar"):
        Backend("mmx")
