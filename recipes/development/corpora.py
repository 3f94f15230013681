"""Writes the development set, laid out as the benchmark's corpora are.

Its real speech is withheld from training. Its words are cut from those sentences where a shipped
model aligns them, so their edges are model-labelled.
"""

import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.corpora import Bench
from lessico.audio.files import read_clip
from lessico.files import replacing, write_bytes
from lessico.languages import multi
from lessico.languages.multi.mixture import unmarked
from lessico.model import LARGE_MODEL, load_model
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.cli.training import clips_of
from lessico_tools.formats.corpus import MANIFEST, Clip, audio_files
from lessico_tools.training.align.labelling import load_dataset
from lessico_tools.training.augment import rooms
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.data.development import is_held_out
from lessico_tools.training.neural.fine_tuning import label_with
from lessico_tools.training.workspace import Workspace
from recipes.development.home import GRAMMAR, write_home

_ONE_UNNAMED_IN = 10
_ROOMS, _ROOM_SECONDS, _ROOM_METRES = 20, (0.3, 0.7), (1.5, 3)
_NOISE_SAMPLES, _VOICES_IN_A_CAFE = 120 * SAMPLE_RATE, 8
_SEED = 77  # not that of training's rooms
_DONE = "complete"


def is_withheld(clip: Clip) -> bool:
    """Training holds out named speakers by itself. Of the others, the recipes withhold these."""
    text = " ".join(map(unmarked, clip.text.split()))
    return not clip.speaker and zlib.crc32(text.encode()) % _ONE_UNNAMED_IN == 0


def _write(path: Path, signal: Array) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        levelled = signal * (0.9 / np.abs(signal, dtype=np.float32).max())
        soundfile.write(stream, levelled, SAMPLE_RATE, format="WAV")


def _write_corpus(folder: Path, pieces: Iterable[Piece]) -> None:
    rows = ["path\ttext\n"]
    for number, piece in enumerate(pieces):
        _write(folder / f"{number}.wav", piece.samples)
        rows.append(f"{number}.wav\t{piece.text}\n")
    write_bytes(folder / MANIFEST, "".join(rows).encode())


def _pieces(model_name: str, corpora: Path, workspace: Workspace) -> Pieces:
    model = load_model(model_name)
    folders = [folder for folder in sorted(corpora.iterdir()) if folder.is_dir()]
    clips = [clip for folder in folders for clip in clips_of(folder, model.speech)]
    unheard = [clip for clip in clips if is_held_out(clip.speaker) or is_withheld(clip)]
    dataset = load_dataset(unheard, model.speech, workspace, model.phones)
    labelled = label_with(model, dataset, model.speech, workspace)
    return Pieces.cut_from(labelled, labelled.fitting())


def _room(rng: np.random.Generator) -> Array:
    import pyroomacoustics

    size = rng.uniform((3.5, 3.5, 2.4), (7, 6, 3))
    absorption, order = pyroomacoustics.inverse_sabine(rng.uniform(*_ROOM_SECONDS), size)
    walls = pyroomacoustics.Material(absorption)
    room = pyroomacoustics.ShoeBox(size, fs=SAMPLE_RATE, materials=walls, max_order=min(order, 50))
    pairs = rng.uniform((0.4, 0.4, 1), size - (0.4, 0.4, 0.7), (200, 2, 3))
    distances = np.linalg.norm(pairs[:, 0] - pairs[:, 1], axis=1)
    mouth, microphone = pairs[np.abs(distances - rng.uniform(*_ROOM_METRES)).argmin()]
    room.add_source(mouth).add_microphone(microphone).compute_rir()
    return room.rir[0][0][: 3 * SAMPLE_RATE // 4]


def _write_surroundings(root: Path, noise: Path, talk: list[Array]) -> None:
    def level(signal: Array) -> Array:
        return np.resize(signal / signal.std(), _NOISE_SAMPLES).astype(np.float32)

    rng, bench = np.random.default_rng(_SEED), Bench(root)
    responses = [_room(rng) for _ in range(_ROOMS)]
    for number, response in enumerate(responses):
        _write(root / "rooms" / f"{number:02}.wav", response)
    recorded = {path.stem: level(read_clip(path)) for path in audio_files(noise)}
    shuffled = [talk[n] / talk[n].std() for n in rng.permutation(len(talk))]
    voices = (np.concatenate(shuffled[n::_VOICES_IN_A_CAFE]) for n in range(_VOICES_IN_A_CAFE))
    crowd = np.sum(
        [level(rooms.convolved(level(v), responses[n])) for n, v in enumerate(voices)], 0
    )
    _write(bench.noise_path("cafe"), level(crowd) + 0.4 * recorded["dishes"])
    _write(bench.noise_path("kitchen"), recorded["dishes"] + 0.5 * recorded["boat"])


def development_set(corpora: Path, root: Path) -> Bench:
    """It is written once, and is then the same for every recipe."""
    if (root / _DONE).exists():
        return Bench(root)
    (root / "vocab").mkdir(parents=True, exist_ok=True)
    workspace = Workspace(root / "alignment")
    english = _pieces(LARGE_MODEL, corpora / "train", workspace)
    others = _pieces(multi.NAME, corpora / "train-languages", workspace)
    sentences = zip(english.texts, english.sentences, strict=True)
    _write_corpus(root / "eval" / "talk", (Piece((text,), own) for text, own in sentences))
    _write_corpus(root / "eval" / "words", english.words)
    _write_corpus(root / "eval" / "languages", others.words)
    _write_surroundings(root, corpora / "noise" / "train", english.sentences)
    write_home(root / "eval" / "home", root.parent)
    write_bytes(root / "vocab" / GRAMMAR.name, GRAMMAR.read_bytes())
    words = sorted(set((corpora / "text" / "librispeech.txt").read_text("utf-8").split()))
    write_bytes(root / "vocab" / "words.txt", "\n".join(words).encode())
    workspace.remove()
    write_bytes(root / _DONE, b"")
    return Bench(root)
