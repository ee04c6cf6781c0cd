// Shows what content.py has computed. There is no mathematics here, and data is only ever text.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const height = data.rows.length;
const width = data.columns.length;
const clamp = (k, count) => Math.max(0, Math.min(k, count - 1));
const holds = (positions, i, j) => positions.some(([row, column]) => row === i && column === j);

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// Fills a table with labels and cells; `fill(cell, i, j)` writes each cell.
function draw(id, { rows, columns }, fill) {
  const table = byId(id);
  table.replaceChildren();
  const head = add(table, "tr");
  add(head, "td");
  for (const label of columns) add(head, "th", label).scope = "col";
  rows.forEach((label, i) => {
    const line = add(table, "tr");
    add(line, "th", label).scope = "row";
    columns.forEach((_, j) => fill(add(line, "td"), i, j));
  });
}

const cellOf = (id, i, j) => byId(id).rows[i + 1].cells[j + 1];

function mark(element, classes) {
  for (const [name, on] of Object.entries(classes)) element.classList.toggle(name, on);
}

// Leading submatrices.

function showLeading(lastRow, lastColumn) {
  const leading = data.leading[lastRow][lastColumn];
  for (const [id, text] of Object.entries(leading.facts)) byId(id).textContent = text;
  for (const id of ["A", "R"]) {
    for (let j = 0; j < width; j++) {
      mark(cellOf(id, -1, j), { profile: leading.columns.includes(j) });
    }
    for (let i = 0; i < height; i++) {
      mark(cellOf(id, i, -1), { profile: leading.rows.includes(i) });
      for (let j = 0; j < width; j++) {
        const cell = cellOf(id, i, j);
        const inside = i <= lastRow && j <= lastColumn;
        mark(cell, {
          inside,
          top: inside && i === 0,
          left: inside && j === 0,
          bottom: inside && i === lastRow,
          right: inside && j === lastColumn,
        });
        cell.setAttribute("aria-selected", inside);
        cell.tabIndex = i === lastRow && j === lastColumn ? 0 : -1;
      }
    }
  }
}

// Calls `act` with what `targets` has for the key, unless that is a shortcut of the browser's.
function onKeys(element, targets, act) {
  element.addEventListener("keydown", (event) => {
    const target = targets()[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    act(target);
  });
}

function drawMatrix(id) {
  let corner = [height - 1, width - 1];
  byId(id).addEventListener("focusin", ({ target }) => {
    corner = [target.parentElement.rowIndex - 1, target.cellIndex - 1];
    showLeading(...corner);
  });
  draw(id, data, (cell, i, j) => {
    cell.textContent = data.texts[data[id][i][j]];
    mark(cell, { one: id === "R" && holds(data.ones, i, j) });
    for (const type of ["pointermove", "click"]) {
      cell.addEventListener(type, () => {
        if (cell.tabIndex === 0) return;
        showLeading(i, j);
        // The keys go on from where the pointer is.
        const grid = document.activeElement.closest("[role=grid]");
        if (grid && document.hasFocus()) cellOf(grid.id, i, j).focus({ preventScroll: true });
      });
    }
  });
  const targets = ([i, j]) => ({
    ArrowUp: [i - 1, j],
    ArrowDown: [i + 1, j],
    ArrowLeft: [i, j - 1],
    ArrowRight: [i, j + 1],
    Home: [0, 0],
    End: [height, width],
  });
  onKeys(
    byId(id),
    () => targets(corner),
    ([i, j]) => cellOf(id, clamp(i, height), clamp(j, width)).focus(),
  );
}

// The elimination.

const MENUS = ["search", "rows", "columns"];
const ROLES = { p: "pivot", c: "candidate", f: "finished", r: "remaining" };
let step = 0;

function drawBoard(id, board) {
  const { done } = board;
  draw(id, board, (cell, i, j) => {
    cell.textContent = data.texts[board.entries[i][j]];
    cell.className = cell.title = ROLES[board.roles[i][j]];
    const remains = done > 0 && i >= done && j >= done;
    mark(cell, { top: remains && i === done, left: remains && j === done });
  });
}

function drawPivots(steps) {
  draw("pivots", data, (cell, i, j) => {
    const k = steps.findIndex(({ pivot }) => holds([pivot], i, j));
    if (k >= 0) {
      const { right } = steps[k];
      cell.textContent = `${k + 1}${right ? "\u2713" : "\u2717"}`;
      cell.title = `pivot ${k + 1}, ${right ? "on" : "not on"} a one of R`;
      mark(cell, { hit: right, wrong: !right, current: k === step });
    } else if (holds(data.ones, i, j)) {
      cell.textContent = "\u25cb";
      cell.title = "a one of R that is missed";
    }
  });
}

// Every strategy takes as many steps, so a change of strategy stays on the same one.
function showStep(wanted) {
  const strategy = data.strategies[MENUS.map((id) => byId(id).value).join(" ")];
  const { steps } = strategy;
  step = clamp(wanted, steps.length);
  for (const id of ["rule", "guarantee", "verdict"]) {
    if (byId(id).textContent !== strategy[id]) byId(id).textContent = strategy[id];
  }
  mark(byId("verdict"), { lost: !strategy.found });
  drawPivots(steps);
  for (const id of ["before", "after"]) drawBoard(id, steps[step][id]);
  byId("lines").replaceChildren();
  for (const line of steps[step].lines) add(byId("lines"), "li", line);
  byId("progress").textContent = `${step + 1} of ${steps.length}`;
  // A button that was truly disabled would lose the keyboard's focus.
  byId("back").setAttribute("aria-disabled", step === 0);
  byId("next").setAttribute("aria-disabled", step === steps.length - 1);
}

// The page.

byId("generic").hidden = !data.generic;
byId("submatrices").hidden = height * width === 0;
if (height * width > 0) {
  ["A", "R"].forEach(drawMatrix);
  showLeading(height - 1, width - 1);
}

byId("strategies").hidden = byId("stepper").hidden = data.ones.length === 0;
byId("nothing").hidden = data.ones.length > 0;
if (data.ones.length > 0) {
  byId("tally").textContent = data.tally;
  for (const id of MENUS) byId(id).addEventListener("change", () => showStep(step));
  byId("back").addEventListener("click", () => showStep(step - 1));
  byId("next").addEventListener("click", () => showStep(step + 1));
  const targets = () => ({ ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: Infinity });
  onKeys(byId("next").parentElement, targets, showStep);
  showStep(0);
}

// In a notebook or a manual, the frame grows to fit. At one width it never shrinks, since that
// could scroll its host and move the buttons from under the pointer.
if (window.frameElement) {
  let fitted = { width: 0, height: 0 };
  new ResizeObserver(() => {
    const width = window.innerWidth;
    const least = width === fitted.width ? fitted.height : 0;
    fitted = { width, height: Math.max(least, document.body.offsetHeight + 2) };
    window.frameElement.style.height = `${fitted.height}px`;
  }).observe(document.body);
}
