"""Asks the health endpoint of a bot on this machine, for a container's health check."""

from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection

from bot.settings import Settings, SettingsError


def probe(settings: Settings) -> int:
    """Print the bot's health, and return 0 if it is well."""
    if not settings.health_port:
        raise SettingsError("CURVEBOT_HEALTH_PORT is not set, so there is no health endpoint to ask.")
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.health_host, settings.health_host)
    try:
        with closing(HTTPConnection(host, settings.health_port, timeout=8)) as connection:
            connection.request("GET", "/health")
            response = connection.getresponse()
            print(response.read().decode())
    except OSError:
        print("The bot does not answer.")
        return 1
    return int(response.status != HTTPStatus.OK)
