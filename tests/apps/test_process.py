import platform
import subprocess
import sys

import pytest

SCRIPT = """
import re
from cyblast.apps.process import tune_for_threads
def resident():
    return int(re.search(r"RssAnon:\\s+(\\d+)", open("/proc/self/status").read())[1]) >> 10
{}
bytearray(20 << 20)  # freeing it teaches glibc to keep such blocks
before = resident()
blocks = [b"x" * (8 << 20) for _ in range(4)]
del blocks[:3]
print(resident() - before)
"""


def megabytes_kept(setting):
    return int(subprocess.run([sys.executable, "-c", SCRIPT.format(setting)], capture_output=True, check=True).stdout)


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the setting is glibc's")
@pytest.mark.unsanitized
def test_large_blocks_go_back_to_the_system():
    assert megabytes_kept("tune_for_threads(2)") < 16 < megabytes_kept("")
