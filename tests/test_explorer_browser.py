"""The explorer in a real browser: what it shows, against the definitions and the package."""

import os
from itertools import product

import pytest
from browser import PROGRAMS, Browser, find_browser
from oracles import STRATEGIES
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from sage.structure.parent_gens import localvars
from samples import sample

from sage_rpm import elimination_steps, explore

D = matrix(QQ, [[0, 0, 0, 1, 2], [0, 0, 0, 2, 4], [1, 2, 0, 0, 1], [2, 4, 3, 1, 0]])
FACTS = ["rank", "row-profile", "column-profile"]

# All that is on show. Marks are read from the styles that the browser applies, whatever their hue.
READ = """(page => {
    const get = id => page.getElementById(id), style = page.defaultView.getComputedStyle;
    const drawn = (element, part, side) => {
        const rule = style(element, part);
        const exists = (!part || rule.content !== "none")
            && rule[`border${side}Color`] !== "rgba(0, 0, 0, 0)";
        return exists && parseFloat(rule[`border${side}Width`]) >= 2 && rule[`border${side}Style`];
    };
    const table = id => {
        const [head, ...body] = [...get(id).rows].map(row => [...row.cells]);
        const cells = body.map(row => row.slice(1));
        const where = test => cells.flatMap(
            (row, i) => row.flatMap((cell, j) => test(cell) ? [[i, j]] : []));
        const rows = body.map(row => row[0]), columns = head.slice(1);
        const text = list => list.map(cell => cell.innerText);
        return {
            rows: text(rows), columns: text(columns), entries: cells.map(text),
            barred: [text(rows.filter(cell => drawn(cell, null, "Right"))),
                     text(columns.filter(cell => drawn(cell, null, "Bottom")))],
            bottom: where(cell => drawn(cell, "::before", "Bottom")),
            right: where(cell => drawn(cell, "::before", "Right")),
            boxed: where(cell => drawn(cell, "::after", "Top") === "solid"),
            dashed: where(cell => drawn(cell, "::after", "Top") === "dashed"),
        };
    };
    const shown = [...page.querySelectorAll("main [id]")].filter(element => element.offsetParent);
    return Object.fromEntries(shown.map(
        ({id, tagName, innerText}) => [id, tagName === "TABLE" ? table(id) : innerText]));
})"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = find_browser()
    if program is None:
        report = pytest.fail if os.environ.get("RPM_REQUIRE_BROWSER") == "1" else pytest.skip
        report(f"needs a browser: none of {', '.join(PROGRAMS)} is on the PATH")
    running = Browser(program, tmp_path_factory.mktemp("browser"))
    try:
        running.start()
        yield running
    finally:
        running.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Opens an explorer, or HTML. It must raise no error, and ask for nothing but its own file."""
    path = tmp_path / "page.html"

    def check():
        assert not browser.heard("Runtime.exceptionThrown") + browser.heard("Log.entryAdded")
        asked = {event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")}
        assert asked == {path.as_uri()}

    def open_page(page, **window):
        if path.exists():
            check()
        path.write_text(page, encoding="utf-8") if isinstance(page, str) else page.save(path)
        browser.open(path, **window)

    yield open_page
    check()


def element(name, page="document"):
    return f"{page}.getElementById('{name}')"


def cell(name, i, j, page="document"):
    return f"{element(name, page)}.rows[{i + 1}].cells[{j + 1}]"


def read(browser, page="document"):
    return browser.value(f"{READ}({page})")


def written(M):
    return [[str(x) for x in row] for row in M]


def choose(browser, strategy):
    for name, value in zip(("search", "rows", "columns"), strategy):
        menu = element(name)
        place = f"[...{menu}.options].findIndex(option => option.value === '{value}')"
        distance = browser.value(f"{menu}.focus(); {place} - {menu}.selectedIndex")
        browser.press(*["ArrowDown" if distance > 0 else "ArrowUp"] * abs(distance))


def check_leading(shown, A, i, j, start=0):
    block = A[: i + 1, : j + 1]
    rows = [f"r{k + start}" for k in block.pivot_rows()]
    columns = [f"c{k + start}" for k in block.pivots()]
    facts = [str(block.rank()), ", ".join(rows) or "empty", ", ".join(columns) or "empty"]
    assert [shown[name] for name in FACTS] == facts
    assert shown["shape"] == f"{i + 1} × {j + 1}, up to ({i + start}, {j + start})"
    for name, M in (("A", A), ("R", A.rank_profile_matrix())):
        assert shown[name]["entries"] == written(M) and shown[name]["barred"] == [rows, columns]
        assert shown[name]["bottom"] == [[i, k] for k in range(j + 1)]
        assert shown[name]["right"] == [[k, j] for k in range(i + 1)]


def check_step(shown, A, steps, k, start=0):
    def positions(board, mark):
        labels = ((board["rows"][i], board["columns"][j]) for i, j in board[mark])
        return [(int(row[1:]) - start, int(column[1:]) - start) for row, column in labels]

    step, before, after = steps[k], shown["before"], shown["after"]
    assert shown["progress"] == f"{k + 1} of {len(steps)}"
    assert before["entries"] == written(steps[k - 1].matrix if k else A)
    assert after["entries"] == written(step.matrix)
    assert positions(before, "boxed") == positions(after, "boxed") == [step.pivot]
    assert sorted([*positions(before, "dashed"), step.pivot]) == step.candidates
    assert positions(shown["pivots"], "boxed") == [step.pivot]
    lines = shown["lines"].translate(str.maketrans({"←": "<-", "−": "-", "·": "*", "≠": "!="}))
    count = 2 + bool(step.assumptions) + len(step.operations)
    assert lines.splitlines() == repr(step).splitlines()[:count]


@pytest.mark.parametrize("start", [0, 1])
def test_pointing_at_a_cell_shows_its_leading_submatrix(browser, visit, start):
    visit(explore(D, start))
    check_leading(read(browser), D, 3, 4, start)
    for i, j in product(range(4), range(5)):
        browser.point_at(cell("AR"[start], i, j))
        check_leading(read(browser), D, i, j, start)


def test_every_strategy_step_by_step(browser, visit):
    visit(explore(D, start=1))
    ones, finders = set(D.rank_profile_matrix().nonzero_positions()), 0
    for number, strategy in enumerate(STRATEGIES):
        choose(browser, strategy)
        steps, F = elimination_steps(D, *strategy, start=1), D.pluq(*strategy)
        # A new strategy stays on the same step, so they are walked forwards and back in turn.
        button, walk = ("back", [2, 1, 0]) if number % 2 else ("next", [0, 1, 2])
        for k in walk:
            check_step(shown := read(browser), D, steps, k, start=1)
            browser.click(element(button))
        marks = dict.fromkeys(ones, "○")
        marks.update({p: f"{k + 1}{'✓' if p in ones else '✗'}" for k, p in enumerate(F.pivots())})
        expected = [[marks.get((i, j), "") for j in range(5)] for i in range(4)]
        assert shown["pivots"]["entries"] == expected
        assert shown["verdict"] == repr(steps).splitlines()[-1]
        promised = F.reveals()[-1].replace("_", " ") if F.reveals() else "rank"
        assert shown["guarantee"].endswith(f"gives the {promised}.")
        finders += set(F.pivots()) == ones
    assert f"{finders} of the 20" in shown["tally"] and 5 <= finders < 20


def test_the_keyboard_alone_does_everything(browser, visit):
    visit(explore(D))
    for keys, corner in [
        (["Tab", "ArrowUp", "ArrowLeft"], (2, 3)),
        (["Home", "ArrowUp", "ArrowLeft"], (0, 0)),
        (["ArrowDown", "ArrowRight", "ArrowRight"], (1, 2)),
        (["Tab", "ArrowDown"], (2, 2)),
        (["End", "ArrowDown", "ArrowRight"], (3, 4)),
    ]:
        browser.press(*keys)
        check_leading(read(browser), D, *corner)
    assert browser.value(f"document.activeElement === {cell('R', 3, 4)}")
    assert read(browser)["verdict"] == "These pivots give the rank profile matrix."
    browser.press("Tab", "Tab", "Tab", "ArrowDown")
    assert read(browser)["verdict"].endswith("but not the column rank profile.")
    steps = elimination_steps(D, column_permutation="transposition")
    for keys, k in [
        (["Tab", "Tab", "Enter"], 1),
        (["ArrowRight", "ArrowRight"], 2),
        (["ArrowLeft"], 1),
        (["Home"], 0),
        (["End"], 2),
    ]:
        browser.press(*keys)
        check_step(read(browser), D, steps, k)


def test_the_keys_go_on_from_the_pointer(browser, visit):
    visit(explore(D))
    browser.click(cell("A", 0, 0))
    browser.point_at(cell("R", 2, 2))
    browser.press("ArrowRight")
    check_leading(read(browser), D, 2, 3)


def test_a_phone_never_scrolls_sideways(browser, visit, rng):
    t = QQ["t"].gen()
    for A in (D, sample(GF(131071), 12, 12, rng, rank=9), matrix([[t - 1, (t + 1) ** 7], [1, t]])):
        visit(explore(A), width=320, height=3000, touch=True)
        browser.click(cell("A", 1, 0))
        browser.click(element("next"))
        check_leading(shown := read(browser), A, 1, 0)
        check_step(shown, A, elimination_steps(A), 1)
        assert browser.value("[innerWidth, document.documentElement.scrollWidth]") == [320, 320]
        assert ("generic" in shown) == ("assuming" in shown["lines"]) == (A.nrows() == 2)


def test_several_in_one_notebook_are_independent_and_fit_their_frames(browser, visit):
    B = matrix(GF(7), [[0, 0, 1], [2, 3, 0]])
    same = explore(D)._repr_html_()
    host = "<!DOCTYPE html><meta charset=utf-8><style>td, section { display: none }</style>"
    visit(host + same + explore(B, 1)._repr_html_() + same, height=3600)
    pages = [f"frames[{k}].document" for k in range(3)]
    browser.click(cell("A", 2, 1, pages[0]))
    browser.click(element("next", pages[1]))
    first, second, third = (read(browser, page) for page in pages)
    check_leading(first, D, 2, 1)
    check_leading(third, D, 3, 4)
    check_step(first, D, elimination_steps(D), 0)
    check_step(second, B, elimination_steps(B, start=1), 1, start=1)
    browser.settle()
    for k in range(3):
        spare = browser.value(f"frames[{k}].innerHeight - {pages[k]}.body.offsetHeight")
        assert 0 <= spare < 30


def test_names_and_entries_stay_text(browser, visit):
    ring = QQ["shown_as_text"]
    name = "</script><b>\"'&amp;$x"
    A = matrix([[ring.gen()]])
    explore(A)  # Sage can make the parents that this needs only while the names are valid
    ring.rename(name)
    try:
        with localvars(ring, [name], normalize=False):
            explorer = explore(A)
    finally:
        ring.reset_name()
    visit(explorer)
    assert read(browser)["A"]["entries"] == [[name]]
    visit("<!DOCTYPE html><meta charset=utf-8>" + explorer._repr_html_())
    shown = read(browser, "frames[0].document")
    assert shown["after"]["entries"] == [[name]] and f"assuming {name} ≠ 0" in shown["lines"]
    assert name in browser.value("frames[0].document.querySelector('p').innerText")
    assert browser.value("frames[0].document.querySelectorAll('b').length") == 0


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 3)])
def test_a_matrix_with_no_pivot(browser, visit, shape):
    A = matrix(QQ, *shape)
    visit(explore(A))
    shown = read(browser)
    assert "nothing" in shown and "next" not in shown and ("A" in shown) == all(shape)
    if all(shape):
        check_leading(shown, A, 1, 2)
