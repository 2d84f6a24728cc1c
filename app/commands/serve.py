"""`tuoguan serve`."""

import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from typing import Annotated
from urllib.parse import urlencode

import typer

from ...schema import TuoguanError
from ..options import LangOption, Language, LibraryOption

USUAL_PORT = 8620


def serve(
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help=f"By default {USUAL_PORT}, or a free one.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Beyond this machine needs --token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        typer.Option(envvar="TUOGUAN_TOKEN", metavar="SECRET", help="Every browser must then give it, once."),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the workbench in a browser.")] = True,
    lang: LangOption = Language.zh,
    library: LibraryOption = None,
) -> None:
    """Start the workbench: upload, read, review, compare and draft in a browser."""
    import uvicorn

    from ...corpus import Library
    from ..web.server import workbench

    opened = Library(library)
    app = workbench(opened, lang=lang.value, host=host, token=token)
    has_documents = bool(opened.documents(limit=1))
    with _listen(host, port) as listener:
        if has_documents:  # people who never run `ingest` must still get what newer rules find
            app.state.uploads.start([], refresh=True)
        address = _address(host, listener.getsockname()[1], token)
        print(address, flush=True)
        print(f"the workbench serves {opened.folder}; press Ctrl+C to stop it", file=sys.stderr)
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        # No access log: addresses hold search words, and the token.
        config = uvicorn.Config(app, log_level="warning", access_log=False, proxy_headers=False)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except OSError as error:
        raise TuoguanError(
            f"{host}:{port or 0}: cannot listen ({error.strerror}); choose another --port or --host"
        ) from error


def _address(host: str, port: int, token: str | None) -> str:
    name = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    return f"http://{name}:{port}/" + (f"?{urlencode({'token': token})}" if token else "")
