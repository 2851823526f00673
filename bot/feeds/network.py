"""What every connection out of this machine has in common."""

from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

UNTRUSTED = "has a certificate that this machine does not trust (behind a company's proxy, set SSL_CERT_FILE)"
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def proxy_for(url: str) -> str | None:
    """Return the environment's proxy for an address, if it has one. Loopback never has."""
    parts = urlsplit(url)
    if parts.hostname in _LOOPBACK or proxy_bypass(parts.netloc):
        return None
    proxy = getproxies().get(parts.scheme)
    return f"http://{proxy}" if proxy and "://" not in proxy else proxy
