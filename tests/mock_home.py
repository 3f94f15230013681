"""A mock of Home Assistant's WebSocket API, with a small home."""

import json
import threading
from contextlib import contextmanager

from websockets.sync.server import serve

TOKEN = "a-secret-token"
NAMES = {
    "light.bed": "Bedroom Lamp",
    "switch.kettle": "Kettle [new]",
    "light.odd": "Lamp ☃",
    "lock.safe": "Safe",
}
RESULTS = {
    "homeassistant/expose_entity/list": {
        "exposed_entities": {entity: {"conversation": entity != "lock.safe"} for entity in NAMES}
    },
    "get_states": [{"entity_id": e, "attributes": {"friendly_name": n}} for e, n in NAMES.items()],
    "config/entity_registry/get_entries": {
        "light.bed": {"aliases": [None, "night light"]},
        "switch.kettle": None,
    },
    "config/area_registry/list": [{"name": "Bedroom", "aliases": ["nursery"]}],
    "config/floor_registry/list": [{"name": "Upstairs", "aliases": []}],
    "get_config": {"language": "en-GB"},
}


@contextmanager
def mock_home(results=RESULTS):
    """Gives its URL. A request that `results` lacks is refused."""

    def answer(client):
        client.send(json.dumps({"type": "auth_required"}))
        token = json.loads(client.recv())["access_token"]
        client.send(json.dumps({"type": "auth_ok" if token == TOKEN else "auth_invalid"}))
        for message in map(json.loads, client):
            reply = {"id": message["id"], "success": message["type"] in results}
            reply |= {"result": results.get(message["type"]), "error": {"code": "unauthorized"}}
            client.send(json.dumps(reply))

    with serve(answer, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.socket.getsockname()[1]}"
