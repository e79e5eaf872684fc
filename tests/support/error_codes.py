"""Finds the error codes that the services can answer with, by reading their source. The web app's tests run it."""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

from pydantic_core.core_schema import ErrorType

ROOT = Path(__file__).parents[2]
PROBLEMS = (
    *("Problem", "BadRequest", "Unauthorized", "Forbidden", "NotFound", "MethodNotAllowed", "Conflict"),
    *("PreconditionFailed", "TooLarge", "Invalid", "TooManyRequests", "Unavailable", "PydanticCustomError"),
)
CODE_POSITIONS = dict.fromkeys(PROBLEMS, 0) | {"problem_response": 1, "FieldFault": 1}
PYDANTIC_KINDS = (
    "missing$|extra_|string_|int_|float_|finite_|bool_|greater_|less_|too_|literal_|enum|list_|dict_|model_|"
    "date|time_(type|parsing)|timezone_|uuid_|union_|json_invalid"
)
"""Those that the contracts' types can give."""


def _texts(node: ast.expr | None) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _texts(node.body) + _texts(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _name(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _calls(tree: ast.AST) -> Iterator[ast.Call]:
    return (node for node in ast.walk(tree) if isinstance(node, ast.Call))


def _argument(call: ast.Call, name: str, position: int) -> ast.expr | None:
    named = next((keyword.value for keyword in call.keywords if keyword.arg == name), None)
    return named or (call.args[position] if position < len(call.args) else None)


def _codes_in(tree: ast.Module) -> Iterator[str]:
    positions = dict(CODE_POSITIONS)
    # A function that takes a `code` and makes an error of it counts as that error.
    for function in ast.walk(tree):
        if isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef):
            names = [each.arg for each in function.args.args if each.arg not in ("self", "cls")]
            if "code" in names and any(_name(call) in CODE_POSITIONS for call in _calls(function)):
                positions[function.name] = names.index("code")
    for call in _calls(tree):
        if _name(call) in positions:
            yield from _texts(_argument(call, "code", positions[_name(call)]))


def error_codes() -> dict[str, str]:
    """Each code, and where it comes from. One that is worked out at run time is not found."""
    codes = {kind: "pydantic" for kind in get_args(ErrorType) if re.match(PYDANTIC_KINDS, kind)}
    for folder in ("chassis", "contracts", "formats", "services"):
        # The EMOC routes answer other systems in their own words, and no screen calls them.
        for file in (file for file in (ROOT / folder).rglob("*.py") if "emoc" not in file.parts):
            codes |= dict.fromkeys(_codes_in(ast.parse(file.read_text())), str(file.relative_to(ROOT)))
    return {code.replace("_", "-"): place for code, place in codes.items()}


if __name__ == "__main__":
    print(json.dumps(error_codes()))
