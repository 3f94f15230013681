"""Images: a model and a packed vocabulary, in one blob."""

import os
from functools import cached_property
from typing import Any

from lessico._errors import LessicoError
from lessico._files import PathLike, read_bytes
from lessico._formats import container, tree
from lessico._formats.settings import Settings
from lessico._model import Model
from lessico._vocabulary import Vocabulary
from lessico_core.recognizer import CoreError, CoreImage

_MODEL_TAGS = ("HMMS", "NNET", "VQHM", "LOOP", "clas")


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
    def build(
        vocabulary: Vocabulary, model: Model, search: str = "auto", **changes: Any
    ) -> "Image":
        """`changes` are to the fields of Settings."""
        nodes, leaves = tree.build_tree(vocabulary.paths)
        search = "direct" if search == "auto" else search
        settings = model.tuning.settings(len(vocabulary.words), search, model.hmm.frames_per_step)
        if all(max(path.phones) < tree.AFTER_PAUSE for path in vocabulary.paths):
            settings = settings._replace(longest_pause=settings.closing_silence)
        sections = {tag: model.sections[tag] for tag in _MODEL_TAGS if tag in model.sections} | {
            "TUNE": settings._replace(**changes).pack(),
            "TREE": nodes.tobytes(),
            "WORD": tree.pack_words(vocabulary.words),
            "meta": model.description(),
        }
        if search == "two-pass":
            sections["ctre"] = model.classes.tree(vocabulary.paths, leaves)
        return Image(container.pack(container.IMAGE_MAGIC, sections), f"the image of {model.name}")

    def able_to(self, search: str) -> "Image":
        """This image, with the tables of a search added if it was built without them."""
        if search != "two-pass" or "ctre" in self.sections:
            return self
        leaves = tree.leaf_indices(self.sections["TREE"])
        sections = self.sections | {"ctre": self.model.classes.tree(self.vocabulary.paths, leaves)}
        return Image(container.pack(container.IMAGE_MAGIC, sections), self.name)

    @property
    def settings(self) -> Settings:
        return Settings.unpack(self.sections["TUNE"])

    @cached_property
    def model(self) -> Model:
        return Model.from_sections(self.sections, self.name)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        words = tree.unpack_words(self.sections["WORD"])
        return Vocabulary(words, tree.read_tree(self.sections["TREE"]))
