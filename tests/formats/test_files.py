"""Every format as people store it, and the examples of docs/formats.md."""

import bz2
import gzip
import lzma
import re
from textwrap import dedent

import pytest

from fzn_linenc.errors import InputError
from fzn_linenc.formats import compression
from fzn_linenc.formats.reading import read
from fzn_linenc.options import Options
from tests.compatibility.test_command import KNAPSACK, SOLVED
from tests.formats.support import FILES
from tests.support import ROOT, assert_refused, linenc

PACKERS = {"gz": gzip, "bz2": bz2, "xz": lzma}
EXAMPLES = re.findall(
    r"(?m)^    \$ fzn-linenc (.*)\n((?:    [^$].*\n)+)", (ROOT / "docs/formats.md").read_text()
)


def contents(data, name):
    model, warnings = read(data, name, Options())
    constraints = [(c.name, [x.name for x in c.variables()]) for c in model.constraints]
    return [(x.name, x.domain) for x in model.variables], constraints, warnings


@pytest.mark.parametrize("path", sorted(FILES.iterdir()), ids=lambda path: path.name)
def test_any_compression_encoding_and_line_end(path):
    expected = contents(path.read_bytes(), path.name)
    for ending, packer in PACKERS.items():
        assert contents(packer.compress(path.read_bytes()), f"{path.name}.{ending}".upper()) == expected
    for encoding, end in ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("cp1252", " \t\n\n"):
        assert contents(path.read_text().rstrip().replace("\n", end).encode(encoding), path.name) == expected


def test_compressed_flatzinc_and_exports(write, tmp_path):
    assert (
        linenc("--opb", tmp_path / "f.opb", write(gzip.compress(KNAPSACK.encode()), "m.fzn.gz")).stdout
        == SOLVED
    )
    export = write(lzma.compress((tmp_path / "f.opb").read_bytes()), "f.opb.xz")
    answer = write(bz2.compress(linenc(export).stdout.encode()), "answer.bz2")
    assert linenc("--decode", export, answer).stdout.startswith("gain = 21;")


@pytest.mark.parametrize("packer", PACKERS.values(), ids=PACKERS)
def test_a_broken_or_huge_archive_is_refused(packer, write, monkeypatch):
    packed = packer.compress(KNAPSACK.encode())
    assert_refused(linenc(write(packed[:-9])), "model.fzn: the compressed file is cut short")
    with pytest.raises(InputError, match="damaged"):
        compression.expanded(packed[:30] + bytes(255 - byte for byte in packed[30:]))
    monkeypatch.setattr(compression, "MOST_MEGABYTES", 1)
    assert len(compression.expanded(packer.compress(bytes(1 << 20)))) == 1 << 20
    with pytest.raises(InputError, match="expands to more than 1 MB"):
        compression.expanded(packer.compress(bytes(1 << 20)) * 2)


@pytest.mark.parametrize(("words", "output"), EXAMPLES, ids=[words for words, _ in EXAMPLES])
def test_an_example_ends_as_the_page_says(words, output):
    assert linenc(*words.split(), cwd=ROOT).stdout.endswith(dedent(output))
