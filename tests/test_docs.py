import re

import pytest
from samples import ROOT

import rocketperf as rp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block for page in PAGES for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code[:20])
def test_python_examples_run(code, capsys):
    exec(code, {"rp": rp})
    assert "second" in capsys.readouterr().out


@pytest.mark.parametrize("text", blocks("yaml"), ids=lambda text: text[:20])
def test_case_examples_run(text, tmp_path):
    (tmp_path / "case.yaml").write_text(text)
    case = rp.load_case(tmp_path / "case.yaml")
    assert all(rp.solve(case, solver).si("isp_vacuum") > 200 for solver in case.solvers)


def test_every_case_key_option_and_result_field_is_documented():
    text = " ".join(page.read_text("utf-8") for page in PAGES)
    classes = [value for value in map(vars(rp).get, rp.__all__) if isinstance(value, type)]
    names = {name for one in classes for name in getattr(one, "model_fields", None) or getattr(one, "fields", ())}
    assert {name for name in names if not re.search(rf"[`. {{]{name}[`(:]", text)} <= {"solver", "zone"}
