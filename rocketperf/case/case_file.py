"""Reading case files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from ruamel.yaml import YAML, YAMLError

from rocketperf.case.case import Case
from rocketperf.case.model import describe
from rocketperf.errors import InputError, did_you_mean
from rocketperf.files import bundled, read_text

MAX_VALUES = 1_000_000  # after aliases are expanded


def bundled_cases() -> dict[str, Path]:
    """Return the file of each bundled case."""
    folder = bundled("cases")
    return {path.relative_to(folder).with_suffix("").as_posix(): path for path in sorted(folder.rglob("*.yaml"))}


def load_case(path: str | Path) -> Case:
    """Read a YAML or JSON case file, or the bundled case of that name. Files that it names are found beside it."""
    file = _find(Path(path))
    try:
        return Case.model_validate(_parse(file), context={"folder": file.parent})
    except ValidationError as error:
        raise InputError(f"{file.name}: {describe(error)}") from None


def _find(path: Path) -> Path:
    if path.exists():
        return path
    cases, name = bundled_cases(), path.as_posix().lower()
    if name in cases:  # Only a bare name: a missing file of the user's must not run ours in its place.
        return cases[name]
    raise InputError(
        f"There is no case file {str(path)!r}.{did_you_mean(path.stem, cases)} `rocketperf list cases` names the "
        "bundled ones."
    )


def _parse(file: Path) -> Mapping[str, Any]:
    try:
        data = YAML(typ="safe", pure=True).load(read_text(file))
    except YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None) or "unreadable text"
        where = f", line {mark.line + 1}" if mark else ""
        cure = "Indent with spaces, not tabs." if r"\t" in problem else "Write `key: value` lines, indented evenly."
        raise InputError(f"{file.name}{where} is not valid YAML: {problem[:200]}. {cure}") from None
    except InputError:
        raise
    except (RecursionError, ValueError, TypeError) as error:
        raise InputError(f"{file.name} is not valid YAML: {str(error)[:200]}.") from None
    if not isinstance(data, Mapping):
        raise InputError(
            f"{file.name} holds no `key: value` lines. `rocketperf copy apollo_sps` gives a case to start from."
        )
    pending, count = [data], 0
    while pending:
        item = pending.pop()
        children = list(item.values()) if isinstance(item, Mapping) else item if isinstance(item, list) else []
        pending += children
        if (count := count + len(children)) > MAX_VALUES:
            raise InputError(
                f"{file.name} holds over {MAX_VALUES:,} values once its aliases are expanded. Remove some."
            )
    return data
