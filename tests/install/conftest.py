import os
from pathlib import Path

import pytest

from user import Install, run


@pytest.fixture(scope="session")
def install(tmp_path_factory: pytest.TempPathFactory) -> Install:
    """This build, installed and then moved, so that no absolute path can be hiding in it."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", Path(os.environ["MLOPT_BUILD"]), "--prefix", folder / "first")
    return Install((folder / "first").rename(folder / "moved"))
