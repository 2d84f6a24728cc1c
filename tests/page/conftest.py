import shutil
import socket
import threading
import time

import pytest
import uvicorn
from fastapi.testclient import TestClient

from tests.page.pages import EDITS, edited
from tests.support import SAMPLES
from tuoguan.app.web.server import workbench
from tuoguan.corpus import Library, ingest


@pytest.fixture(scope="session")
def stocked(tmp_path_factory):
    """A library's folder with the samples and a second version of the first, and their ids."""
    library = Library(tmp_path_factory.mktemp("stocked"))
    outcomes = ingest(library, [*SAMPLES, ("second.txt", edited(EDITS).encode())], jobs=1)
    return library.folder, [outcome.document for outcome in outcomes]


@pytest.fixture
def ids(stocked):
    return stocked[1]


@pytest.fixture
def library(stocked, tmp_path):
    return Library(shutil.copytree(stocked[0], tmp_path / "library"))


@pytest.fixture
def client(library):
    return TestClient(workbench(library), base_url="http://127.0.0.1:8620")


@pytest.fixture
def serve():
    """Start a workbench on a free port of 127.0.0.1, and give its address."""
    started = []

    def start(library):
        listener = socket.create_server(("127.0.0.1", 0))
        server = uvicorn.Server(uvicorn.Config(workbench(library), log_config=None, access_log=False))
        thread = threading.Thread(target=server.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        started.append((server, thread))
        while not server.started and thread.is_alive():
            time.sleep(0.01)
        return address

    yield start
    for server, thread in started:
        server.should_exit = True
        thread.join()
