"""Home Assistant's own sentences, together with a user's files and the names in a home."""

import warnings
from collections.abc import Iterable

from lessico.errors import LessicoError, LessicoWarning
from lessico.files import PathLike
from lessico.languages import multi
from lessico.model import Model, load_model, model_for
from lessico.sentences import built_in
from lessico.sentences.build import Sentences
from lessico.sentences.compiler import compile_sentences
from lessico.sentences.document import files_in
from lessico.sentences.fragments import LONGEST_WORD, words_in
from lessico.sentences.home import Home, read_home
from lessico.sentences.source import Source, Template, Value, add_file, name_of
from lessico.text.tables import NOT_TEXT, tidy
from lessico.vocabulary import can_say


def with_home_assistant(
    paths: Iterable[PathLike], model: PathLike | None, language: str | None, url: str | None
) -> Sentences:
    """The language is the first that is named: here, in the files, by the model, or by the home."""
    paths = list(paths)
    own = Source(name_of(paths))
    for path in files_in(paths):
        add_file(own, path)
    if language and own.language and multi.code_of(language) != multi.code_of(own.language):
        raise LessicoError(f"{own.name}: the sentences are in {own.language}, not {language}")
    home = read_home(url) if url else None
    language = language or own.language or _language_of(model) or (home.language if home else "en")
    loaded = model_for(model, language)

    source = Source(", ".join(filter(None, ["Home Assistant's sentences", own.name])))
    if not (theirs := built_in.file_for(language, "--home-assistant")):
        raise LessicoError(f"Home Assistant has no sentences in {language}")
    add_file(source, theirs, is_own=False)
    source.extend(own)
    if home:
        source.scope.add_lists({kind: _sayable(home, kind, loaded) for kind in home.lists})
    return Sentences(compile_sentences(source, multi.code_of(language)), loaded)


def _language_of(model: PathLike | None) -> str | None:
    code = load_model(model).language.rpartition(":")[2] if model else None
    return code if multi.is_code(code) else None


def _sayable(home: Home, kind: str, model: Model) -> list[Value]:
    values = []
    model.speech.expect(word for name in home.lists[kind] for word in words_in(name.text))
    for text, context in home.lists[kind]:
        words = [] if NOT_TEXT.search(text) else words_in(tidy(text))
        if words and all(len(word) <= LONGEST_WORD and can_say(model, word) for word in words):
            values.append(Value(Template.plain(tidy(text), home.address), text, context))
        else:
            warnings.warn(
                f"{home.address}: the {kind} {text!r:.80} cannot be pronounced, and is left out; "
                "give it an alias in Home Assistant",
                LessicoWarning,
                stacklevel=2,
            )
    return values
