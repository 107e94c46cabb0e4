"""The manual's examples run, its figures are those of the results, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest
from support import ROOT, call, piper_files, said, said_in_japanese, spawn, whisper_base

import inritsu
from inritsu.local.demo.english import _NOUNS
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.text import read_json

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), *sorted((ROOT / "results").rglob("*.md"))]
DECIMAL = r"\d+\.\d+"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


def examples(page):
    """Each command's arguments, and the output that the page shows."""
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ inritsu ", block, flags=re.MULTILINE)[1:]:
            command, _, output = example.partition("\n")
            yield shlex.split(command), output


def is_shown(printed, shown):
    """`...` stands for anything. A decimal may be a little off, since int8 networks round otherwise elsewhere."""
    pattern = re.escape(re.sub(DECIMAL, "@", shown)).replace("@", f"({DECIMAL})")
    found = re.fullmatch(pattern.replace("\\.\\.\\.\\\n", "(?:.*\n)?").replace("\\.\\.\\.", ".*"), printed, re.DOTALL)
    wanted = pytest.approx(list(map(float, re.findall(DECIMAL, shown))), rel=0.05, abs=0.03)
    return bool(found) and list(map(float, found.groups())) == wanted


def test_other_output_is_told_apart():
    assert is_shown("a 0.99\nb\nc\n", "a 1.00\n...\n") and is_shown("a b c\n", "...\na ... c\n")
    assert not is_shown("a 0.50\n", "a 1.00\n") and not is_shown("right\nb\n", "wrong\n...\n")


def test_the_readmes_examples_print_what_it_shows(tmp_path, monkeypatch, capfd):
    piper_files("en_US-ljspeech-medium"), whisper_base()
    monkeypatch.chdir(tmp_path)
    assert len(found := list(examples("README.md"))) > 7
    for arguments, shown in found:
        status, printed, _ = call(capfd, *arguments)
        assert status == 0 and is_shown(printed, shown), (arguments, printed)


def test_the_tutorial_runs_on_fifty_words(tmp_path):
    for word in {"banana", *_NOUNS[:49]}:
        write_audio(tmp_path / f"recordings/{word}.wav", said(" ".join(Lexicon().entry(word).pronunciations[0])))
        (tmp_path / f"recordings/{word}.txt").write_text(word)
    (tmp_path / "mine.yaml").write_text(*blocks("docs/tutorial.md", "yaml"))
    for arguments, shown in examples("docs/tutorial.md"):
        printed = spawn(tmp_path, *arguments).stdout
        assert is_shown(printed, shown), (arguments, printed)
    assert (tmp_path / "diff.html").is_file()


def test_the_python_examples(words, tmp_path, monkeypatch):
    for name, path in words.items():
        shutil.copy(path, tmp_path / f"{name}.wav")
    write_audio(tmp_path / "umi.wav", said_in_japanese("^ア[オ]イ#ウ]ミ$")[0])
    (tmp_path / "takes.csv").write_text("audio,text\nbanana.wav,banana\nlost.wav,apple\n")
    for name in ("a", "b"):
        shutil.copytree(ROOT / "tests/fixtures/format-1/exp", tmp_path / "exp" / name)
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/commands.md").read_text().replace("```", "\n")
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
        doctest.DocTestParser().get_doctest(text, {}, "commands.md", None, 0)
    )
    assert outcome.attempted > 10 and not outcome.failed
    assert all(callable(getattr(inritsu, name)) for name in inritsu.__all__)


def test_the_readmes_figures_are_those_of_results():
    """Each is a link whose title is its key."""
    readme = (ROOT / "README.md").read_text()
    figures = re.findall(r'\[([\d.]+)\]\(results/(\w+)/README.md "(\w+)"\)', readme)
    assert len(figures) >= len(re.findall(r"^\|.*\d\.\d{3}", readme, re.MULTILINE)) > 10
    for figure, recipe, key in figures:
        assert f"{read_json(ROOT / 'results' / recipe / 'metrics.json')[key]:.3f}" == figure, key


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(
        r"\]\((?!http)([\w./-]*)#?([^ )]*)", re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    ):
        assert (target := page.parent / name if name else page).exists(), name
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings], name
