"""The names in a home, read from Home Assistant's WebSocket API."""

import json
import os
from collections.abc import Callable
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from lessico.errors import LessicoError, require
from lessico.files import MEGABYTE

TOKEN_VARIABLE = "HASS_TOKEN"

_SCHEMES = {"http": "ws", "https": "wss", "ws": "ws", "wss": "wss"}
_PATIENCE_SECONDS, _LARGEST_ANSWER = 20, 64 * MEGABYTE


class Name(NamedTuple):
    text: str
    context: dict[str, str]  # an entity's domain and device class


class Home(NamedTuple):
    address: str  # for messages: only the host and the port
    language: str
    lists: dict[str, list[Name]]  # name, area and floor


def read_home(url: str) -> Home:
    """The token is sent to that address and nowhere else, and no message holds it."""
    address, endpoint = _endpoint(url)
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    if not token:
        raise LessicoError(
            f"{address}: set {TOKEN_VARIABLE} to a long-lived access token; an administrator makes "
            "one in Home Assistant, under Profile and then Security"
        )
    client = require("websockets.sync.client", "home-assistant", "reading a home's names")
    from websockets.exceptions import WebSocketException

    try:
        with client.connect(
            endpoint, proxy=None, open_timeout=_PATIENCE_SECONDS, max_size=_LARGEST_ANSWER
        ) as socket:
            return _home(_logged_in(socket, token, address), address)
    except TimeoutError:
        raise LessicoError(f"{address}: no answer within {_PATIENCE_SECONDS} s") from None
    except OSError as error:
        raise LessicoError(f"{address}: cannot connect: {error.strerror or error}") from None
    except (WebSocketException, AttributeError, LookupError, TypeError, ValueError):
        raise LessicoError(f"{address}: it does not answer as Home Assistant does") from None


def _endpoint(url: str) -> tuple[str, str]:
    try:
        parts = urlsplit(url)
        if parts.scheme in _SCHEMES and parts.hostname and parts.port != 0:
            address = parts.netloc.rpartition("@")[2]
            return address, f"{_SCHEMES[parts.scheme]}://{address}/api/websocket"
    except ValueError:
        pass
    # It is not shown, in case it is the token.
    raise LessicoError("Home Assistant's URL must be like http://homeassistant.local:8123")


def _logged_in(socket: Any, token: str, address: str) -> Callable[..., Any]:
    """A function that sends a command, and gives its result."""
    numbers = count(1)

    def answer() -> Any:
        return json.loads(socket.recv(_PATIENCE_SECONDS))

    def ask(command: str, **more: Any) -> Any:
        socket.send(json.dumps({"id": next(numbers), "type": command, **more}))
        if (reply := answer())["success"]:
            return reply["result"]
        needs_rights = reply["error"]["code"] == "unauthorized"
        cause = "the token must be an administrator's" if needs_rights else "it may be too old"
        raise LessicoError(f"{address}: Home Assistant refused {command}; {cause}")

    if answer()["type"] != "auth_required":
        raise ValueError
    socket.send(json.dumps({"type": "auth", "access_token": token}))
    if answer()["type"] != "auth_ok":
        raise LessicoError(f"{address}: Home Assistant refused the token in {TOKEN_VARIABLE}")
    return ask


def _home(ask: Callable[..., Any], address: str) -> Home:
    assistants = ask("homeassistant/expose_entity/list")["exposed_entities"]
    exposed = {
        state["entity_id"]: state["attributes"]
        for state in ask("get_states")
        if assistants.get(state["entity_id"], {}).get("conversation")
    }
    entries = ask("config/entity_registry/get_entries", entity_ids=list(exposed))
    lists: dict[str, list[Name]] = {"name": []}
    for entity, attributes in exposed.items():
        domain, _, own_id = entity.partition(".")
        context = {"domain": domain}
        if attributes.get("device_class"):
            context["device_class"] = attributes["device_class"]
        name = attributes.get("friendly_name") or own_id.replace("_", " ")
        lists["name"] += _names(name, entries.get(entity) or {}, context)
    for kind in ("area", "floor"):
        places = ask(f"config/{kind}_registry/list")
        lists[kind] = [name for place in places for name in _names(place["name"], place, {})]
    return Home(address, str(ask("get_config")["language"]), lists)


def _names(name: object, entry: dict[str, Any], context: dict[str, str]) -> list[Name]:
    texts = (str(text) for text in [name, *(entry.get("aliases") or ())] if text)
    return [Name(text, context) for text in dict.fromkeys(texts)]
