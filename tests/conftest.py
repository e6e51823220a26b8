import json

import pytest
from hypothesis import settings

from fzn_linenc.cli.registration import configuration
from tests.support import COMMAND, ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """MiniZinc finds this checkout's linenc, and the user's own files are left alone."""
    home = tmp_path_factory.mktemp("home")
    (home / "linenc.msc").write_text(json.dumps(configuration(COMMAND, str(ROOT / "mznlib"))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MZN_SOLVER_PATH", str(home))
        patch.setenv("XDG_CACHE_HOME", str(home))
        yield


@pytest.fixture
def write(tmp_path):
    def write_file(text, name="model.fzn"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write_file
