"use strict";

const record = JSON.parse(document.getElementById("record").textContent);
const byId = (id) => document.getElementById(id);

// In the order in which tests are listed.
const SIGNS = { failed: "✕", flaky: "↻", "not run": "–", passed: "✓", ignored: "–" };
const STATUSES = Object.keys(SIGNS);

// Strings become text nodes, so nothing that a script wrote is ever read as markup.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

const time = (seconds) => (seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`);
const total = (test) => test.attempts.reduce((sum, attempt) => sum + attempt.seconds, 0);
const lastFailure = (test) => test.attempts.findLast((attempt) => attempt.failure)?.failure;

// A button of which one among its siblings is pressed.
function choice(className, choose, ...children) {
  const button = make("button", { className, ariaPressed: "false" }, ...children);
  button.onclick = () => {
    button.parentNode.querySelector('[aria-pressed="true"]')?.setAttribute("aria-pressed", "false");
    button.ariaPressed = "true";
    choose();
  };
  return button;
}

function walkByArrows(list) {
  list.onkeydown = (event) => {
    const shown = [...list.querySelectorAll("button:not([hidden])")];
    const next = shown[shown.indexOf(event.target) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  };
  return list;
}

function markOn(screen, mark) {
  const element = make("span", { className: `mark ${mark.kind}` });
  element.classList.toggle("point", mark.width <= 1 && mark.height <= 1);
  const across = (pixels) => `${(100 * pixels) / screen.width}%`;
  const down = (pixels) => `${(100 * pixels) / screen.height}%`;
  Object.assign(element.style, {
    left: across(mark.x), top: down(mark.y), width: across(mark.width), height: down(mark.height),
  });
  return element;
}

function comparison({ screen, sought }, miss) {
  const zoom = Math.min(4, 240 / miss.width, 140 / miss.height);
  const scaled = (...lengths) => lengths.map((pixels) => `${pixels * zoom}px`).join(" ");
  const image = make("img", { className: "sought", src: sought.path, alt: "The image sought" });
  const nearest = make("span", { className: "nearest", role: "img", ariaLabel: "The nearest miss" });
  Object.assign(nearest.style, {
    backgroundImage: `url("${screen.path}")`,
    backgroundSize: scaled(screen.width, screen.height),
    backgroundPosition: scaled(-miss.x, -miss.y),
  });
  for (const { style } of [image, nearest]) {
    Object.assign(style, { width: scaled(miss.width), height: scaled(miss.height) });
  }
  return make("div", { className: "comparison" },
    make("figure", {}, image, make("figcaption", {}, "Sought")),
    make("figure", {}, nearest, make("figcaption", {}, `Nearest miss, at ${miss.x},${miss.y}`)));
}

function view(step) {
  const { screen, marks } = step;
  if (!screen) return [make("small", {}, "This step has no screen.")];
  const miss = marks.findLast((mark) => mark.kind === "miss");
  const image = make("img", {
    src: screen.path, width: screen.width, height: screen.height, alt: "The screen was not saved.",
  });
  const link = make("a", { className: "screen", href: screen.path, target: "_blank" },
    image, marks.map((mark) => markOn(screen, mark)));
  const caption = step.line ? `The screen at ${step.file}:${step.line}` : "The screen at the end";
  const whole = make("figure", {}, link, make("figcaption", {}, caption));
  return miss && step.sought ? [comparison(step, miss), whole] : [whole];
}

function failureBox({ text, line, excerpt }) {
  const lines = excerpt.map((one) => make("pre", { className: one.line === line ? "at" : "" },
    `${String(one.line).padStart(4)}  ${one.source}`));
  return make("section", { className: "failure" },
    make("pre", {}, text), lines.length > 1 && make("div", { className: "excerpt" }, lines));
}

function showAttempt(place, { failure, timeline }) {
  const steps = timeline.filter((entry) => entry.kind === "step");
  const there = steps.filter((step) => failure?.line && step.line === failure.line && step.file === failure.file);
  const culprit = there.findLast((step) => step.sought) ?? there.at(-1);
  const viewer = make("div", { className: "viewer" });
  const rows = timeline.map((entry) => {
    const at = make("small", {}, `${entry.at.toFixed(2)} s`);
    if (entry.kind !== "step") return make("div", { className: entry.kind }, at, make("pre", {}, entry.text));
    const where = entry.line && `${entry.file.split("/").at(-1)}:${entry.line}`;
    return choice(entry === culprit ? "step failed" : "step", () => viewer.replaceChildren(...view(entry)),
      at,
      entry.line ? make("code", {}, entry.source) : make("span", {}, "At the end"),
      entry.line && make("small", {}, time(entry.seconds)),
      make("small", { className: "did", title: entry.file ?? "" }, [where, ...entry.actions].filter(Boolean).join(" · ")));
  });
  const isSeen = steps.some((step) => step.screen);
  const story = make("div", { className: isSeen ? "story" : "story unseen" },
    walkByArrows(make("div", { className: "timeline" }, rows)), isSeen && viewer);
  const nothing = !failure && !rows.length && make("small", {}, "The test printed nothing and took no steps.");
  place.replaceChildren(...[failure && failureBox(failure), nothing || story].filter(Boolean));
  rows[timeline.indexOf(culprit ?? (failure ? steps.at(-1) : steps[0]))]?.click();
}

function showTest(test) {
  history.replaceState(null, "", `#${encodeURIComponent(test.name)}`);
  const body = make("div", { style: "display: contents" });
  const tabs = test.attempts.map((attempt, index) => choice(attempt.failure ? "failed" : "passed",
    () => showAttempt(body, attempt),
    `Try ${index + 1} `, make("span", { className: "status" }, attempt.failure ? "failed" : "passed")));
  byId("test").replaceChildren(
    make("h2", { className: test.status }, `${test.name} `, make("span", { className: "status" }, test.status)),
    make("div", { className: "attempts", hidden: tabs.length < 2 }, tabs),
    body);
  tabs.at(test.attempts.findLastIndex((attempt) => attempt.failure))?.click();
}

const tests = STATUSES.flatMap((status) => record.tests.filter((test) => test.status === status));
const rows = tests.map((test) => choice(test.status, () => showTest(test),
  make("span", { className: "status", title: test.status }, SIGNS[test.status]),
  make("span", { className: "name" }, test.name),
  make("small", {}, test.attempts.length ? time(total(test)) : test.status),
  lastFailure(test) && make("small", { className: "cause" }, lastFailure(test).message)));
const none = make("p", {}, "No test matches.");
let wanted = "all";

function filter() {
  const sought = byId("search").value.toLowerCase();
  tests.forEach((test, index) => {
    const text = `${test.name}\n${lastFailure(test)?.text ?? ""}`.toLowerCase();
    rows[index].hidden = !(["all", test.status].includes(wanted) && text.includes(sought));
  });
  none.hidden = rows.some((row) => !row.hidden);
}

function showSummary() {
  const counts = [["all", tests.length], ...STATUSES.map((status) => [status, record.summary[status]])];
  for (const [status, count] of counts.filter(([status, count]) => count || status === "all")) {
    const choose = () => { wanted = status; filter(); };
    byId("filters").append(choice(status, choose, make("span", { className: "status" }, `${count} `), status));
  }
  byId("filters").firstChild.click();
  const attempts = tests.flatMap((test) => test.attempts);
  if (!attempts.length) return;
  const start = attempts.reduce((least, it) => Math.min(least, it.started), Infinity);
  const end = attempts.reduce((most, it) => Math.max(most, it.started + it.seconds * 1000), 0);
  byId("when").textContent = `${new Date(start).toLocaleString()} · ${time((end - start) / 1000)}`;
}

function showLinkedTest() {
  const linked = tests.findIndex((test) => `#${encodeURIComponent(test.name)}` === location.hash);
  rows[Math.max(linked, 0)]?.click();
}

for (const row of [...rows, none]) byId("tests").append(row);
walkByArrows(byId("tests"));
byId("search").oninput = filter;
addEventListener("hashchange", showLinkedTest);
showSummary();
showLinkedTest();
