"""Trains the English letter-to-sound network, and measures it on words that it has not seen.

python -m lessico_tools.training.letter_to_sound
"""

import zlib
from pathlib import Path

import gruut_lang_en
import numpy as np

from lessico.files import replacing
from lessico.languages import gruut
from lessico.languages.base import Phones
from lessico.languages.english import arpabet
from lessico.languages.english.letter_to_sound import ALPHABET, DILATIONS, WEIGHTS, LetterToSound
from lessico_tools.common.edit_distance import edit_distance

CHANNELS, EPOCHS, BATCH_WORDS = 128, 10, 256
RAREST_LABEL = 20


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
    """Word and phone error rates on the held-out words, stress aside."""
    dictionary = gruut.Dictionary(gruut_lang_en)
    words = [word for word in labelled_words() if is_held_out(word)][::every]
    wrong = wrong_with_second = phone_errors = phones = 0
    for word in words:
        truths: list[Phones] = [
            arpabet.without_stress(tuple(arpabet.FROM_DICTIONARY[s] for s in symbols))
            for symbols in dictionary.lookup(word)
        ]
        guesses = [arpabet.without_stress(guess.phones) for guess in model.guess(word)] or [()]
        errors, length = min((edit_distance(t, guesses[0]), len(t)) for t in truths)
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


def train(output: Path) -> None:
    import torch
    from torch import nn
    from torch.nn.functional import cross_entropy, dropout, pad

    torch.manual_seed(0)
    words = {word: labels for word, labels in labelled_words().items() if not is_held_out(word)}
    names, counts = np.unique([label for w in words.values() for label in w], return_counts=True)
    labels = names[counts >= RAREST_LABEL]
    label_index = {label: index for index, label in enumerate(labels.tolist())}

    # Words of one length share a batch, which then needs no padding.
    by_length: dict[int, list[list[list[int]]]] = {}
    for word, sounds in words.items():
        pair = [[ALPHABET.index(c) for c in word], [label_index.get(s, -100) for s in sounds]]
        by_length.setdefault(len(word), []).append(pair)
    groups = [torch.tensor(pairs) for pairs in by_length.values() if len(pairs) >= BATCH_WORDS / 4]
    batches = [
        epoch[index]
        for _ in range(EPOCHS)
        for epoch in [[b for g in groups for b in g[torch.randperm(len(g))].split(BATCH_WORDS)]]
        for index in torch.randperm(len(epoch))
    ]

    letters = nn.Embedding(len(ALPHABET), CHANNELS)
    layers = [nn.Linear(3 * CHANNELS, CHANNELS) for _ in DILATIONS]
    out = nn.Linear(CHANNELS, len(labels))
    parameters = nn.ModuleList([letters, *layers, out]).parameters()
    optimiser = torch.optim.AdamW(parameters, weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, len(batches), pct_start=0.1)
    for batch in batches:
        with torch.autocast("cpu", torch.bfloat16):
            hidden = dropout(letters(batch[:, 0]), 0.05).bfloat16()
            for layer, dilation in zip(layers, DILATIONS, strict=True):
                padded = pad(hidden, (0, 0, dilation, dilation))
                taps = [padded[:, : -2 * dilation], hidden, padded[:, 2 * dilation :]]
                hidden = hidden + layer(torch.cat(taps, 2)).relu()
            loss = cross_entropy(out(hidden).flatten(0, 1), batch[:, 1].flatten())
        optimiser.zero_grad()
        torch.autograd.backward(loss * len(batch) / BATCH_WORDS)
        optimiser.step()
        schedule.step()

    weights = {"letters": letters.weight}
    for name, layer in [*enumerate(layers), ("_out", out)]:
        weights |= {f"w{name}": layer.weight.T, f"b{name}": layer.bias}
    arrays = {name: tensor.detach().half().numpy() for name, tensor in weights.items()}
    with replacing(output) as stream:
        np.savez_compressed(stream, allow_pickle=False, labels=labels, **arrays)


if __name__ == "__main__":
    train(WEIGHTS)
    print(error_rates(LetterToSound()))
