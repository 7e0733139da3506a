// Shows one step at a time. Each step's attributes name its figures and what to mark in them.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const list = (text = "") => text.split(" ").filter(Boolean);

const steps = all("#steps article");
const lastStep = steps.length - 1;
let current = 0;

function show(wanted) {
  if (lastStep < 0) return;
  steps[current].hidden = true;
  current = Math.max(0, Math.min(lastStep, wanted));
  const step = steps[current];
  step.hidden = false;
  showFigures(step.dataset);
  showRounds(step.dataset.chapter);
  showControls(step.dataset.chapter);
  mark(step.dataset);
  fit();
  history.replaceState(null, "", `#${current + 1}`);
}

function showFigures(step) {
  const before = steps[current - 1]?.dataset;
  for (const side of ["left", "right"]) {
    const figures = list(step[side]).map((id) => byId(id).content.cloneNode(true));
    byId(side).replaceChildren(...figures);
    // Changes are marked only at the step that makes them.
    byId(side).classList.toggle("fresh", "fresh" in step && step[side] !== before?.[side]);
  }
}

function showRounds(chapter) {
  for (const chart of all(".rounds")) {
    chart.hidden = chart.dataset.chapter !== chapter;
    const bars = all("button", chart);
    const reached = bars.filter((bar) => Number(bar.dataset.step) <= current);
    for (const bar of bars) {
      bar.classList.toggle("ahead", !reached.includes(bar));
      bar.classList.toggle("current", bar === reached.at(-1));
    }
  }
}

function showControls(chapter) {
  byId("position").value = `${current + 1} / ${steps.length}`;
  byId("slider").value = current;
  byId("chapters").selectedIndex = Number(chapter);
  byId("first").disabled = byId("back").disabled = current === 0;
  byId("last").disabled = byId("next").disabled = current === lastStep;
}

function mark(step) {
  const rows = all("#left tbody tr");
  for (const row of list(step.rows)) rows[row].classList.add("marked");
  const marks = list(step.marks);
  for (const title of all("#right svg g > title")) {
    if (marks.includes(title.textContent)) title.parentNode.classList.add("marked");
  }
}

// Makes each table and picture as large as its panel allows, within what can be read.
function fit() {
  for (const svg of all(".picture svg")) {
    const { width, height } = svg.viewBox.baseVal;
    svg.style.maxWidth = `${width / 7}rem`;
    svg.style.maxHeight = `${height / 7}rem`;
  }
  for (const grid of all(".grid")) {
    const overflows = () => grid.scrollHeight > grid.clientHeight || grid.scrollWidth > grid.clientWidth;
    for (const size of [1.5, 1.3, 1.15, 1, 0.9, 0.8, 0.7, 0.62]) {
      grid.style.fontSize = `${size}rem`;
      if (!overflows()) break;
    }
    const news = grid.querySelector(".marked") ?? grid.querySelector(".fresh tbody .changed");
    if (news) grid.scrollTop = news.getBoundingClientRect().top - grid.getBoundingClientRect().top - grid.clientHeight / 2;
  }
}

const moves = {
  first: () => show(0),
  back: () => show(current - 1),
  next: () => show(current + 1),
  last: () => show(lastStep),
};
// A presenter's remote sends Page Up and Page Down.
const keys = { Home: "first", ArrowLeft: "back", PageUp: "back", ArrowRight: "next", PageDown: "next", End: "last" };
const showAddressed = () => show((parseInt(location.hash.slice(1), 10) || 1) - 1);

for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
for (const bar of all(".rounds button")) bar.addEventListener("click", () => show(Number(bar.dataset.step)));
for (const id of ["slider", "chapters"]) byId(id).addEventListener("input", () => show(Number(byId(id).value)));
addEventListener("keydown", (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  moves[keys[event.key]]();
});
addEventListener("hashchange", showAddressed);
addEventListener("resize", fit);

for (const step of steps) step.hidden = true;
byId("slider").max = lastStep;
showAddressed();
