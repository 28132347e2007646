"""Get one file from the web through urllib3, and say why if that fails."""

import sys
from pathlib import Path
from typing import Any

import requests
import urllib3
from urllib3 import exceptions

_TIMEOUT_SECONDS = 20
_PROXY_WANTS_LOGIN = 407
_LOG_IN = (
    "the proxy answered 407, and wants a login; "
    "give it as in https_proxy=http://USER:PASSWORD@HOST:PORT"
)


class DownloadError(Exception):
    """Its message is the cause, in words for the user."""


class _AnnouncedRetry(urllib3.Retry):
    def sleep(self, response: Any = None) -> None:
        cause = f"the server answered {response.status}" if response else "the connection failed"
        print(f"  {cause}; trying again", file=sys.stderr, flush=True)
        super().sleep(response)


_RETRY = _AnnouncedRetry(
    total=3,
    other=0,  # a certificate or a proxy's refusal will not pass
    backoff_factor=1,
    status_forcelist=(408, 429, 500, 502, 503, 504),
    retry_after_max=120,
    raise_on_status=False,
)


def get(url: str) -> bytes:
    """The content. A busy server or a broken connection gets three more tries."""
    headers = urllib3.make_headers(accept_encoding=True)
    try:
        with _pool(url) as pool:
            answer = pool.request(
                "GET", url, headers=headers, retries=_RETRY, timeout=_TIMEOUT_SECONDS
            )
    except (exceptions.HTTPError, requests.RequestException) as error:
        raise DownloadError(_cause(getattr(error, "reason", error))) from None
    if answer.status == _PROXY_WANTS_LOGIN:
        raise DownloadError(_LOG_IN)
    if answer.status != requests.codes.ok:
        raise DownloadError(f"the server answered {answer.status} {answer.reason}")
    return answer.data


def _pool(url: str) -> urllib3.PoolManager:
    """Connections with the proxy and the certificates that the environment names.

    `requests` reads those settings. It does not make the request, because it would not let
    urllib3 try again when a file breaks off halfway.
    """
    settings = requests.Session().merge_environment_settings(url, {}, None, None, None)
    trusted = requests.certs.where() if settings["verify"] is True else str(settings["verify"])
    options: dict[str, Any] = {"ca_cert_dir" if Path(trusted).is_dir() else "ca_certs": trusted}
    proxy = requests.utils.select_proxy(url, settings["proxies"])
    if not proxy:
        return urllib3.PoolManager(**options)
    proxy = requests.utils.prepend_scheme_if_needed(proxy, "http")
    return requests.adapters.HTTPAdapter().proxy_manager_for(proxy, **options)


def _cause(error: object) -> str:
    if isinstance(error, exceptions.ProxyError):
        if f"failed: {_PROXY_WANTS_LOGIN}" in str(error.original_error):
            return _LOG_IN
        return f"the proxy that https_proxy names failed: {error.original_error}"
    if isinstance(error, exceptions.SSLError):
        if "CERTIFICATE_VERIFY_FAILED" not in str(error):
            return f"the secure connection failed: {error}"
        return (
            "the server's certificate is not trusted; if your network inspects traffic, "
            "set REQUESTS_CA_BUNDLE to the file of its certificate"
        )
    if isinstance(error, exceptions.ConnectTimeoutError):  # which includes a failed look-up
        return "the server cannot be reached; are you offline?"
    if isinstance(error, exceptions.ProtocolError | exceptions.ReadTimeoutError):
        return "the connection broke off"
    return str(error)
