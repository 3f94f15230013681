"""Words that turn a command into its opposite, or a number into another that sounds like it."""

from collections.abc import Iterable

_TEENS = "thirteen/fourteen/fifteen/sixteen/seventeen/eighteen/nineteen"
_TENS = "thirty/forty/fifty/sixty/seventy/eighty/ninety"

# Pairs are parted by spaces, and a pair's two sides by a colon. A side may have several words.
_PAIRS = {
    "en": """
        on:off start:stop open:close/shut up:down lock:unlock locked:unlocked arm:disarm
        mute:unmute enable:disable activate:deactivate connect:disconnect increase:decrease
        raise/higher:lower forward:backward
    """
    + f"{_TEENS}:{_TENS}",
    "it": """
        accendi:spegni apri:chiudi su:giù blocca:sblocca attiva:disattiva alza:abbassa
        sessanta:settanta
    """,
    "es": """
        enciende:apaga abre:cierra sube:baja bloquea:desbloquea activa:desactiva sesenta:setenta
    """,
    "de": """
        an/ein:aus auf:zu/ab rein:raus einschalten/anschalten:ausschalten anmachen:ausmachen
        öffne:schließe öffnen:schließen aktiviere:deaktiviere
    """,
    "fr": """
        allume:éteins ouvre:ferme monte:baisse verrouille:déverrouille active:désactive
        dessus:dessous
    """,
    "nl": "aan:uit open:dicht",
    "pl": "włącz:wyłącz otwórz:zamknij",
    "pt": "liga:desliga ligar:desligar abre:fecha",
}

Pair = tuple[list[str], list[str]]


def pairs_with(words: Iterable[str], language: str) -> list[Pair]:
    """Those that have one of these lower-case words. `language` is a model's, such as multi:de."""
    code = language.rpartition(":")[2].partition("-")[0]
    sides = (pair.split(":") for pair in _PAIRS.get(code, "").split())
    pairs, wanted = ((one.split("/"), other.split("/")) for one, other in sides), set(words)
    return [pair for pair in pairs if wanted.intersection(pair[0] + pair[1])]
