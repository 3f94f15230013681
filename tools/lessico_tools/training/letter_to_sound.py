"""Trains the English grapheme-to-phoneme (G2P) network, and measures it on held-out words.

python -m lessico_tools.training.letter_to_sound
"""

import zlib
from pathlib import Path

import gruut_lang_en
import numpy as np
from rapidfuzz.distance import Levenshtein

from lessico.files import replacing
from lessico.languages import gruut
from lessico.languages.base import Pronunciation
from lessico.languages.english import arpabet
from lessico.languages.english.guessing import guess
from lessico.languages.english.letter_ngrams import EDGE, ORDER
from lessico.languages.english.letter_to_sound import ALPHABET, WEIGHTS, LetterToSound, codes_of
from lessico_core.arrays import Array

RAREST_LABEL = 8


def is_held_out(word: str) -> bool:
    """One word in twenty, by its first letters, so that "walks" cannot give "walked" away."""
    return zlib.crc32(word[:5].encode()) % 20 == 0


def labelled_words() -> dict[str, list[str]]:
    """Each dictionary word with the phones of each of its letters."""
    words = {}
    for word, alignment in gruut.query(gruut_lang_en, "SELECT word, alignment FROM g2p_alignments"):
        labels: list[str] = []
        for letters, symbols in (pair.split("}") for pair in alignment.split()):
            phones = [arpabet.FROM_DICTIONARY[s] for s in symbols.split("|") if s != "_"]
            labels += [" ".join(phones)] + [""] * letters.count("|")
        if len(labels) == len(word) and set(word) <= set(ALPHABET):
            words[word] = labels
    return words


def error_rates(model: LetterToSound, every: int = 1) -> dict[str, float]:
    """Word and phone error rates on the held-out words, stress aside.

    None of them may serve as a part of another.
    """
    dictionary = gruut.Dictionary(gruut_lang_en)

    def known(word: str) -> list[Pronunciation]:
        return [
            Pronunciation(tuple(arpabet.FROM_DICTIONARY[symbol] for symbol in symbols))
            for symbols in dictionary.lookup(word)
        ]

    def as_a_part(part: str) -> list[Pronunciation]:
        return [] if is_held_out(part) else known(part)

    words = [word for word in labelled_words() if is_held_out(word)][::every]
    wrong = wrong_with_second = phone_errors = phones = 0
    for word, chances in model.chances(words).items():
        truths = [arpabet.without_stress(variant.phones) for variant in known(word)]
        guesses = [arpabet.without_stress(g.phones) for g in guess(word, chances, as_a_part)]
        guesses = guesses or [()]
        errors, length = min((Levenshtein.distance(t, guesses[0]), len(t)) for t in truths)
        wrong += errors > 0
        wrong_with_second += not set(guesses) & set(truths)
        phone_errors += errors
        phones += length
    return {
        "words": len(words),
        "word_error_rate": wrong / len(words),
        "word_error_rate_with_second_guess": wrong_with_second / len(words),
        "phone_error_rate": phone_errors / phones,
    }


def _examples() -> tuple[Array, list[tuple[list[int], list[int]]]]:
    """The labels, and the letters and labels of each word that may be learnt from."""
    words = {word: labels for word, labels in labelled_words().items() if not is_held_out(word)}
    names, counts = np.unique([label for w in words.values() for label in w], return_counts=True)
    labels = names[counts >= RAREST_LABEL]
    index = {label: number for number, label in enumerate(labels.tolist())}
    return labels, [
        ([ALPHABET.index(letter) for letter in word], [index[sound] for sound in sounds])
        for word, sounds in words.items()
        if all(sound in index for sound in sounds)
    ]


def _ngram_text(examples: list[tuple[list[int], list[int]]]) -> Array:
    """The n-gram model's training text, sorted. It makes a smaller file than the counts would."""
    gap = np.full(ORDER - 1, EDGE)
    words = (codes_of(np.array(letters), np.array(labels)) for letters, labels in sorted(examples))
    return np.concatenate([gap, *(run for word in words for run in (word, gap))]).astype(np.uint16)


def train(output: Path) -> None:
    from lessico_tools.training.text.letter_network import fit

    labels, examples = _examples()
    arrays = fit([(letters[::-1], sounds[::-1]) for letters, sounds in examples], len(labels))
    arrays |= {"labels": labels, "text": _ngram_text(examples)}
    with replacing(output) as stream:
        np.savez_compressed(stream, allow_pickle=False, **arrays)


if __name__ == "__main__":
    train(WEIGHTS)
    print(error_rates(LetterToSound()))
