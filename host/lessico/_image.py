"""Images: a model and a packed vocabulary, in one blob."""

import os
from functools import cached_property

from lessico._errors import LessicoError
from lessico._files import PathLike, read_bytes
from lessico._formats import container, tree
from lessico._model import Model
from lessico._vocabulary import Vocabulary
from lessico_core.recognizer import CoreError, CoreImage


class Image:
    def __init__(self, data: bytes, name: str = "image") -> None:
        self.name = name
        self.sections = container.unpack(container.IMAGE_MAGIC, data, name)
        try:
            self.core = CoreImage(data)
        except CoreError as error:
            raise LessicoError(f"{name}: {error}") from None
        self.data = data[: self.core.size]

    @staticmethod
    def read(path: PathLike) -> "Image":
        return Image(read_bytes(path, container.MAX_BYTES), os.fspath(path))

    @staticmethod
    def build(vocabulary: Vocabulary, model: Model, search: str = "auto") -> "Image":
        nodes, _ = tree.build_tree(vocabulary.paths)
        search = "direct" if search == "auto" else search
        sections = {tag: content for tag, content in model.sections.items() if tag[0].isupper()}
        sections |= {
            "TUNE": model.tuning.pack(len(vocabulary.words), search, model.hmm.frames_per_step),
            "TREE": nodes.tobytes(),
            "WORD": tree.pack_words(vocabulary.words),
            "meta": model.description(),
        }
        return Image(container.pack(container.IMAGE_MAGIC, sections), f"model {model.name}")

    @cached_property
    def model(self) -> Model:
        return Model.from_sections(self.sections, self.name)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        words = tree.unpack_words(self.sections["WORD"])
        return Vocabulary(words, tree.read_tree(self.sections["TREE"]))
