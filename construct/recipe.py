"""Recipes: plain JSON that says how to build a family. They are data, and never evaluated.

A recipe is `{"rule": name, ...arguments, "of": [recipes]}`; docs/results/constructions.md lists
the rules.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from eczcs.construct import holding
from eczcs.construct.rule import Rule
from eczcs.construct.rules import RULES
from eczcs.construct.sources import bibtex
from eczcs.construct.steps import Recipe
from eczcs.core.cell import Cell
from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.core.limits import MAX_ENTRIES, MAX_RECIPE_DEPTH, check_size

__all__ = ["Recipe", "bibtex", "build", "cell_of", "citations", "explain", "given", "leaves"]

MAX_STEPS = 1000
MAX_WORK = 32 * MAX_ENTRIES
"""The entries of all the families that one recipe builds on its way."""


class _Step(NamedTuple):
    recipe: Recipe
    rule: Rule
    arguments: dict[str, Any]
    parts: list[int]
    """The places of the steps that this one uses."""


def given(family: Family, origin: str | None = None) -> Recipe:
    """The recipe that holds a family's own sequences."""
    recipe: Recipe = {"rule": "given", "q": family.q, "sets": family.sets}
    return recipe if origin is None else recipe | {"origin": origin}


def cell_of(recipe: Recipe) -> tuple[int, int, int, int]:
    """Check an untrusted recipe in full and give its (q, M, N, L), without building it."""
    q, M, N, L = _cells(_steps(recipe))[-1]
    return q, M, N, L


def build(recipe: Recipe) -> Family:
    """The family that a recipe describes. Its width is the verifier's to measure.

    >>> build({"rule": "theorem2", "of": [{"rule": "golay", "K": 2}]}).sets
    [['+++-', '++-+']]
    """
    steps = _steps(recipe)
    if len(steps) > 1:  # a lone leaf checks its own arguments
        _cells(steps)
    built: dict[int, Family] = {}
    for place, step in enumerate(steps):
        built[place] = step.rule.build(*map(built.pop, step.parts), **step.arguments)
    return built[len(steps) - 1]


def explain(recipe: Recipe) -> list[str]:
    """One numbered line for each distinct step, leaves first.

    >>> print(*explain({"rule": "mate", "of": [{"rule": "golay", "K": 10}]}), sep="\\n")
    [1] (1,2,10): a Golay pair of length 10
    [2] (2,2,10): [1] and its mate
    """
    return [line for _, line in explained(recipe)]


def explained(recipe: Recipe) -> list[tuple[str, str]]:
    """The lines of `explain`, each after the name of its rule."""
    steps = _steps(recipe)
    lines: list[tuple[str, str]] = []
    labels: list[str] = []
    known: dict[str, str] = {}
    for step, (q, M, N, L) in zip(steps, _cells(steps), strict=True):
        text = step.rule.text.format(*(labels[part] for part in step.parts), **step.arguments)
        if "sets" in step.arguments and (name := holding.name(build(step.recipe).exponents, q)):
            text = f"{name}, stored"
        if offsets := step.arguments.get("offsets"):
            text += f" and the offsets {offsets}"
        if origin := step.arguments.get("origin"):
            text += f" ({''.join(c if c.isprintable() else ' ' for c in origin)})"
        line = f"({M},{N},{L}){'' if q == 2 else f' over q = {q}'}: {text}"
        key = f"{line}{step.arguments.get('sets')}"
        if key not in known:
            known[key] = f"[{len(lines) + 1}]"
            lines.append((step.recipe["rule"], f"{known[key]} {line}"))
        labels.append(known[key])
    return lines


def leaves(recipe: Recipe) -> Iterator[Recipe]:
    """The recipe's "given" leaves, in order."""
    _steps(recipe)
    return leaves_of_checked(recipe)


def leaves_of_checked(recipe: Recipe) -> Iterator[Recipe]:
    """The same, several times as fast, for a recipe whose form has been checked."""
    if recipe["rule"] == "given":
        yield recipe
    for part in recipe.get("of", ()):
        yield from leaves_of_checked(part)


def citations(recipe: Recipe) -> set[str]:
    """The BibTeX keys of the sources of the rules that a recipe uses."""
    return {key for step in _steps(recipe) for key in step.rule.sources}


def _steps(recipe: Any) -> list[_Step]:
    """The steps, each after its parts, with the form of each checked."""
    steps: list[_Step] = []

    def visit(node: Any, depth: int) -> int:
        if depth > MAX_RECIPE_DEPTH:
            raise InputError(f"a recipe may be at most {MAX_RECIPE_DEPTH} rules deep")
        rule, arguments = _read(node)
        parts = [visit(part, depth + 1) for part in node.get("of", ())]
        if len(steps) == MAX_STEPS:
            raise InputError(f"a recipe may have at most {MAX_STEPS:,} steps")
        steps.append(_Step(node, rule, arguments, parts))
        return len(steps) - 1

    visit(recipe, 1)
    return steps


def _read(node: Any) -> tuple[Rule, dict[str, Any]]:
    if not isinstance(node, dict) or not isinstance(node.get("rule"), str):
        raise InputError('a recipe must be a JSON object with the name of a "rule"')
    name = node["rule"]
    if name not in RULES:
        raise InputError(f"unknown rule {name!r:.40}; the rules are {', '.join(RULES)}")
    rule = RULES[name]
    arguments = {key: value for key, value in node.items() if key not in ("rule", "of")}
    for key in arguments:
        if key not in rule.required and key not in rule.optional:
            raise InputError(f'rule "{name}" has no argument {key!r:.40}')
    for key in rule.required:
        if key not in arguments:
            raise InputError(f'rule "{name}" needs the argument "{key}"')
    parts = node.get("of", [])
    if not isinstance(parts, list) or len(parts) != rule.parts:
        count = ("no recipes", "a list of one recipe", "a list of two recipes")[rule.parts]
        raise InputError(f'rule "{name}" takes {count} in "of"')
    return rule, arguments


def _cells(steps: list[_Step]) -> list[Cell]:
    cells: list[Cell] = []
    work = 0
    for step in steps:
        try:
            cell = _cell(step, [cells[part] for part in step.parts])
        except InputError as error:
            raise InputError(f'rule "{step.recipe["rule"]}": {error}') from None
        work += cell.M * cell.N * cell.L
        if work > MAX_WORK:
            raise InputError(f"the steps of a recipe may build at most {MAX_WORK:,} entries in all")
        cells.append(cell)
    return cells


def _cell(step: _Step, parts: list[Cell]) -> Cell:
    if parts and not step.rule.alphabets.hold(parts[0].q):
        raise InputError(f"it needs {step.rule.alphabets.words}, not {parts[0].q}")
    for name in step.rule.even:
        if getattr(parts[0], name) % 2:
            raise InputError(f"it needs an even {name}, not {getattr(parts[0], name)}")
    for name in step.rule.same:
        first, second = (getattr(part, name) for part in parts)
        if first != second:
            raise InputError(f"its two parts must have the same {name}, not {first} and {second}")
    cell = step.rule.cell(*parts, **step.arguments)
    check_size(cell.M, cell.N, cell.L, cell.q)
    return cell
