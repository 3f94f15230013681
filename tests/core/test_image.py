"""Damaged images and models get a message."""

from dataclasses import replace

import numpy as np
import pytest

from lessico import LessicoError
from lessico.formats import container, tree
from lessico.image import Image
from lessico.model import load_model
from support import build_image, random_image, random_model


def rebuilt(image, **sections):
    kept = {
        tag: content for tag, content in (image.sections | sections).items() if content is not None
    }
    return Image(container.pack(container.IMAGE_MAGIC, kept))


def test_every_changed_byte_and_every_cut_is_noticed():
    data = random_image(0, "neural").data
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]):
            with pytest.raises(LessicoError):
                Image(damaged)


def test_erased_flash_after_an_image_is_not_part_of_it(image):
    assert Image(image.data + b"\xff" * 99).data == image.data


def test_only_a_section_in_lower_case_may_be_unknown():
    image = random_image(0)
    assert rebuilt(image, more=b"1234").core.word_count == image.core.word_count
    with pytest.raises(LessicoError, match="newer version"):
        rebuilt(image, MORE=b"1234")


@pytest.mark.parametrize("tag", ["HMMS", "VQHM", "LOOP", "TREE", "WORD", "TUNE", "clas", "ctre"])
def test_a_missing_or_short_section_is_malformed(tag):
    image = random_image(0, search="two-pass")
    for content in (None, image.sections[tag][:-8]):
        with pytest.raises(LessicoError, match="malformed"):
            rebuilt(image, **{tag: content})


@pytest.mark.parametrize(
    ("node", "change"),
    [
        (1, lambda node: node & 0x1FFF),  # its own child
        (1, lambda node: node | 0x7F),  # no such phone
        (-1, lambda node: node | 1 << 31),  # no such word
        (-1, lambda node: node & ~0x80),  # siblings without end
    ],
)
def test_a_tree_that_the_search_could_not_trust_is_malformed(node, change):
    image = random_image(0)
    nodes = np.frombuffer(image.sections["TREE"], "<u4").copy()
    nodes[node] = change(int(nodes[node]))
    with pytest.raises(LessicoError, match="malformed"):
        rebuilt(image, TREE=nodes.tobytes())


def test_spellings_come_back_as_typed():
    words = [f'{n} "é" 語 \\' for n in range(40)]
    image = rebuilt(random_image(0), WORD=tree.pack_words(words))
    assert [image.core.word(n) for n in range(40)] == words == image.vocabulary.words


@pytest.mark.parametrize(
    "meta", [b"", b"[]", b"{}", b"\xff", b'{"name":1,"language":"en","phones":[]}']
)
def test_a_model_with_a_bad_description_is_refused(meta, tmp_path):
    sections = random_model(np.random.default_rng(0)).sections | {"meta": meta}
    (tmp_path / "m.lxm").write_bytes(container.pack(container.MODEL_MAGIC, sections))
    with pytest.raises(LessicoError, match="damaged"):
        load_model(tmp_path / "m.lxm")


def test_a_model_cannot_make_us_open_a_file_or_pass_an_option(tmp_path):
    (tmp_path / "lexicon.txt").write_text("a\ta\n")
    model = random_model(np.random.default_rng(0))
    for language in (str(tmp_path / "lexicon.txt"), "espeak:--help"):
        replace(model, language=language).save(tmp_path / "m.lxm")
        with pytest.raises(LessicoError, match="unknown language|not the name of a voice"):
            _ = load_model(tmp_path / "m.lxm").speech


def test_a_phone_may_stand_in_for_its_stressed_or_long_form():
    model = random_model(np.random.default_rng(0))
    model = replace(model, language="it", phones=("sil", "ˈa", "oː", "k", "s"))
    assert build_image(["x\tk a s ˈo"], model).vocabulary.paths[0].phones == bytes([3, 1, 4, 2])
    with pytest.raises(LessicoError, match="'x': the model has no phone 'u'"):
        build_image(["x\tk u"], model)


def test_a_model_is_saved_whole(tmp_path):
    model = load_model("en-vq")
    model.save(tmp_path / "copy.lxm")
    assert load_model(tmp_path / "copy.lxm") == model
