import ctypes
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from cyblast.core.division.unwinding import prepare_to_unwind

RTLD_DI_TLS_DATA = 10


def has_state():
    """Whether the calling thread has its part of the C++ library's thread-local data."""
    library, data = ctypes.CDLL("libstdc++.so.6"), ctypes.c_void_p()
    assert ctypes.CDLL(None).dlinfo(ctypes.c_void_p(library._handle), RTLD_DI_TLS_DATA, ctypes.byref(data)) == 0
    return data.value is not None


@pytest.mark.skipif(sys.platform != "linux" or "LD_PRELOAD" in os.environ, reason="only glibc's late loading is lazy")
def test_a_thread_gets_its_state_before_any_exception():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: [has_state(), prepare_to_unwind(), has_state()]).result() == [False, None, True]
