"""Packaging, layering, and what is shipped."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import metadata
from importlib.util import resolve_name

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT

from inritsu.local import RECIPES, SHIPPED_PHONES
from inritsu.utils.formats.locate import file_hash
from inritsu.utils.formats.text import read_json
from inritsu.utils.workflow.config import read_yaml

SOURCES = [path for folder in ("local", "steps", "utils") for path in (ROOT / folder).rglob("*.py")]


def test_the_package_list_is_the_tree():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert set(listed) == {"inritsu"} | {
        ".".join(("inritsu", *path.parent.relative_to(ROOT).parts)) for path in SOURCES
    }


def test_package_data_covers_every_file_that_is_not_python():
    data = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-data"]
    covered = {
        path
        for name, patterns in data.items()
        for pattern in patterns
        for path in ROOT.joinpath(*name.split(".")[1:]).glob(pattern)
    }
    needed = {
        path
        for folder in ("conf", "local", "steps", "utils", "results/pretrained")
        for path in (ROOT / folder).rglob("*")
    }
    assert not {
        path
        for path in needed - covered
        if path.is_file() and path.suffix != ".py" and path.parent.name != "__pycache__"
    }


def test_the_library_imports_no_recipe_and_the_engine_no_language():
    for path in (ROOT / "utils").rglob("*.py"):
        forbidden = "local|steps|english|japanese" if path.parent.name == "hsmm" else "local|steps"
        assert not re.search(rf"^\s*from \.\.+({forbidden})\b", path.read_text(), re.MULTILINE), path


def imported(path):
    package = ".".join(("inritsu", *path.parent.relative_to(ROOT).parts))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_modules_import_each_other_even_for_their_types():
    modules = {
        ".".join(("inritsu", *path.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__"): path
        for path in SOURCES
    }
    needs = {
        name: {own if own in modules else own.rpartition(".")[0] for own in imported(path)}
        for name, path in modules.items()
    }
    order = list(TopologicalSorter(needs).static_order())
    assert order.index("inritsu.steps.api.accent_view") < order.index("inritsu.steps.api.accent")


def test_only_json_and_settings_are_untyped_dictionaries():
    untyped = {path.relative_to(ROOT).as_posix() for path in SOURCES if "dict[str, Any]" in path.read_text()}
    assert untyped == {"utils/formats/text.py", "utils/workflow/config.py"}


def test_no_method_imports_the_reports_or_the_workflow():
    def reaching(paths):
        pattern = re.compile(r"inritsu\.utils\.(report|workflow)\b")
        return [path for path in paths if any(map(pattern.match, imported(path)))]

    methods = [path for path in (ROOT / "utils").rglob("*.py") if path.parent.name not in ("report", "workflow")]
    assert reaching(methods) == [] and reaching((ROOT / "steps/stress").glob("*.py"))


def test_only_the_model_loaders_run_an_import_of_the_legacy_code():
    def imports_it(path):
        text = re.sub(r"if TYPE_CHECKING:\n(    .*\n)+", "", path.read_text())
        return "legacy" not in path.parts and re.search(r"from \S*\blegacy\b", text)

    assert set(filter(imports_it, SOURCES)) == {
        ROOT / "utils" / name
        for name in ("gop/loading.py", "stress/loading.py", "mora/loading.py", "accent/model_file.py")
    }


def test_schemas_are_closed():
    def objects(node):
        if isinstance(node, dict):
            yield from [node] * (node.get("type") == "object")
            for child in node.values():
                yield from objects(child)

    for name in ("common", *RECIPES):
        assert all(
            node.get("additionalProperties", True) is not True
            for node in objects(read_yaml(ROOT / f"conf/schemas/{name}.yaml"))
        )


def test_help_imports_nothing_heavy():
    script = (
        "import sys, contextlib; from inritsu.steps.cli.main import main\nwith "
        "contextlib.suppress(SystemExit): main(['--help'])\nprint(*sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=True).stdout
    assert "accent" in printed and not {"numpy", "numba", "snakemake", "yaml"} & set(printed.split())


@pytest.mark.parametrize("variable, message", [("PYTHON", "Python 3.11 or later"), ("CC", "build-essential")])
def test_run_sh_says_what_to_install(tmp_path, variable, message):
    for name in ("run.sh", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    environment = {**os.environ, "PYTHON": sys.executable, variable: "not-installed"}
    done = subprocess.run([tmp_path / "run.sh"], env=environment, capture_output=True, text=True)
    assert done.returncode == 2 and message in done.stderr


def test_the_libraries_that_want_setuptools_work_without_it():
    script = (
        "import sys; sys.modules['pkg_resources'] = sys.modules['setuptools'] = None\n"
        "from inritsu.utils.errors import require\n"
        "print(require('pyworld').__version__, require('pysptk').util.example_audio_file())"
    )
    printed = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=True).stdout
    version, example = printed.split(maxsplit=1)
    assert version == metadata.version("pyworld") and os.path.isfile(example.strip())


def test_the_constraints_pin_every_dependency_within_its_range():
    pins = [line.split("==") for line in (ROOT / "constraints.txt").read_text().splitlines()[1:]]
    versions = {canonicalize_name(name): version for name, version in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = map(Requirement, sum(project["optional-dependencies"].values(), project["dependencies"]))
    for requirement in (requirement for requirement in wanted if requirement.name != "inritsu"):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier, requirement
    assert "setuptools" not in versions


def test_shipped_models_are_small_and_have_cards():
    models = list((ROOT / "results/pretrained").glob("*.npz"))
    assert len(models) == 6 and sum(path.stat().st_size for path in models) < 30e6
    assert all(path.with_suffix(".md").is_file() for path in models)


def test_the_results_record_the_runs_that_made_them():
    runs = list(map(read_json, (ROOT / "results").glob("*run.json")))
    assert set(RECIPES) <= {part["name"] for run in runs for part in run["parts"]}
    page = (ROOT / "results/README.md").read_text()
    assert all(f"`{commit}`" in page for run in runs for commit in run["commit"].split(", "))


def test_the_results_of_phones_are_the_shipped_files():
    assert SHIPPED_PHONES.stat().st_size < 35e6 and SHIPPED_PHONES.with_suffix(".md").is_file()
    assert file_hash(SHIPPED_PHONES)[:12] in (ROOT / "results/phones/README.md").read_text()
