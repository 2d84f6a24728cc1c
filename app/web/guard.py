"""Who may talk to the workbench. The library is confidential, and any site can make a browser call 127.0.0.1."""

import socket
from hmac import compare_digest
from ipaddress import ip_address
from urllib.parse import urlsplit

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse, RedirectResponse
from starlette.middleware.base import RequestResponseEndpoint

from ...extract.readers import limits
from ...reports.pages import content_policy
from ...schema import TuoguanError

TOKEN_COOKIE = "tuoguan_token"
SHORTEST_TOKEN = 16
LARGEST_FORM = limits.MEGABYTE


def is_loopback(host: str) -> bool:
    return ip_address(host).is_loopback if _is_address(host) else host == "localhost"


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


class Guard:
    """Middleware for a server that listens on `host`."""

    def __init__(self, host: str, token: str | None) -> None:
        self.host, self.token = host.lower(), token
        if not token and not is_loopback(self.host):
            raise TuoguanError(f"{host}: other machines could read the library there; set --token or TUOGUAN_TOKEN")
        if token and (len(token) < SHORTEST_TOKEN or not token.isascii()):
            raise TuoguanError(f"the token is too weak; give at least {SHORTEST_TOKEN} ASCII characters")
        self.headers = {
            "Content-Security-Policy": content_policy("'self'") + "; frame-ancestors 'none'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
        }

    async def __call__(self, request: Request, call_next: RequestResponseEndpoint) -> Response:
        response = self._stranger(request) or self._sign_in(request) or _too_large(request) or await call_next(request)
        response.headers.update(self.headers)
        return response

    def _stranger(self, request: Request) -> Response | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if not self._is_own_name(host):
            return PlainTextResponse("Unknown host; open the address that `tuoguan serve` printed.", 403)
        # Another site may link to a page, but may not embed one, fetch one or post a form.
        follows_link = request.method == "GET" and request.headers.get("sec-fetch-dest") == "document"
        from_elsewhere = request.headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link
        if from_elsewhere or origin not in (None, f"http://{host}", f"https://{host}"):
            return PlainTextResponse("Requests from other sites are refused.", 403)
        return None

    def _is_own_name(self, host: str) -> bool:
        """A stranger's domain can be made to resolve to this machine, but its name still shows in the Host header."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        if is_loopback(name):
            return True
        return not is_loopback(self.host) and (_is_address(name) or name in (self.host, socket.gethostname().lower()))

    def _sign_in(self, request: Request) -> Response | None:
        """The token comes once in the address, and from then on in a cookie."""
        if not self.token:
            return None
        if self._is_token(request.query_params.get("token", "")):
            response = RedirectResponse(request.url.remove_query_params("token"), 303)
            response.set_cookie(TOKEN_COOKIE, self.token.encode().hex(), httponly=True, samesite="lax")
            return response
        if compare_digest(request.cookies.get(TOKEN_COOKIE, "").encode(), self.token.encode().hex().encode()):
            return None
        return PlainTextResponse("This workbench needs its token; open the address that ends in ?token=…", 401)

    def _is_token(self, given: str) -> bool:
        return compare_digest(given.encode(), (self.token or "").encode())


def _too_large(request: Request) -> Response | None:
    """Refused by its declared length, before any of it is read. The server reads no more than was declared."""
    if "transfer-encoding" in request.headers:
        return PlainTextResponse("Send the request with a Content-Length.", 411)
    most = LARGEST_FORM + (limits.MOST_BYTES if request.url.path == "/uploads" else 0)
    if int(request.headers.get("content-length", 0)) > most:
        return PlainTextResponse(f"The request is over the limit of {most // limits.MEGABYTE} MB; send less.", 413)
    return None
