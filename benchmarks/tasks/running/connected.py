"""`transcribe`: strings of letters, numbers and commands."""

from functools import partial

from benchmarks.corpora import SPHINX, Bench, Task
from benchmarks.engines.sphinx.decoder import Sphinx
from benchmarks.report.tables import UNMEASURED, Tables, table
from benchmarks.tasks.running.scoring import (
    heard_by,
    rate_with_interval,
    word_errors,
)
from lessico.image import Image
from lessico.model import load_model
from lessico_core.spotter import METHODS, SpotConfig
from lessico_tools.analysis.evaluation import Recording
from lessico_tools.running.pieces import pieces
from lessico_tools.running.spotting import spot
from lessico_tools.running.transcription.matcher import match
from lessico_tools.running.transcription.phone_network import PhoneNetwork
from lessico_tools.running.transcription.transcribe import Transcription
from lessico_tools.running.words import Listener

TASK = Task("connected", "connected")

_UNVERIFIED = "lattice, before verification"


def listener_for(image: Image, method: str) -> Listener:
    if method == "lattice":
        return Transcription(image)
    return partial(spot, image, SpotConfig(connected=True, method=METHODS.index(method)))


def _unverified(image: Image, recordings: list[Recording]) -> list[list[str]]:
    transcription, heard = Transcription(image), []
    for _, samples in recordings:
        (piece,) = pieces(image, [samples])
        network = PhoneNetwork.of(piece.costs, transcription.sounds)
        string, _ = transcription.parse(match(network, transcription.lexicon), network, piece)
        heard.append([image.core.word(word.word) for word in string])
    return heard


def _heard(bench: Bench, name: str, method: str) -> list[list[str]]:
    recordings = bench.recordings(TASK)
    if name == SPHINX:
        sphinx = Sphinx([entry.text for entry in bench.entries(TASK)], looped=True)
        return [text.split() for text in sphinx.hear_all([clip for _, clip in recordings])]
    model = load_model(name.strip("`"))
    image = bench.image(TASK, model).with_segments(model)
    if method == _UNVERIFIED:
        return _unverified(image, recordings)
    return heard_by(listener_for(image, method), recordings)


def measure(bench: Bench) -> Tables:
    def errors(name: str, method: str) -> object:
        if (name == SPHINX) != (bench.engine == SPHINX):
            return UNMEASURED
        return rate_with_interval(word_errors(bench.recordings(TASK), _heard(bench, name, method)))

    runs = [("`en`", method) for method in (*METHODS, "lattice", _UNVERIFIED)]
    runs += [("`en-vq`", "frames"), (SPHINX, "a loop of words")]
    rows = [[*run, errors(*run)] for run in runs]
    return {"transcribe": table(["model", "method", "WER, %"], rows, labels=2)}
