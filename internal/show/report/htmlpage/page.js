"use strict";

const verdicts = { fails: "failing", unknown: "unknown", safe: "safe", unreachable: "unreachable" };
const contextLines = 2; // around each check, while the filter hides some verdict
const chunkLines = 200;
const lineHeight = 20; // as in the style sheet

const byId = (id) => document.getElementById(id);
const packages = JSON.parse(byId("data").textContent);
const files = packages.flatMap((pkg) => pkg.files);
const wanted = new Set(Object.keys(verdicts));
let current; // the file on show
let lastSign; // where "Next check" goes on from

// element is the only way that data gets into the page, and a string child is always text.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of children) made.append(child);
  return made;
}

function count(marks) {
  const counts = { fails: 0, unknown: 0, safe: 0, unreachable: 0, all: marks.length };
  for (const mark of marks) counts[mark.verdict]++;
  counts.proved = counts.safe + counts.unreachable;
  return counts;
}

const number = (n) => n.toLocaleString("en");
// It rounds down, so that 100% means all.
const share = (counts) => (Math.floor((1000 * counts.proved) / counts.all) / 10).toFixed(1) + "%";
const proved = (counts) => `${number(counts.proved)} of ${number(counts.all)} checks proved (${share(counts)})`;
const matches = (item) => [...wanted].some((verdict) => item.counts[verdict] > 0);

function sorted(items) {
  const rank = (item) => (byId("order").value === "share" ? item.counts.proved / item.counts.all : 0);
  return [...items].sort((a, b) => rank(a) - rank(b) || (a.path < b.path ? -1 : 1));
}

function entry(tag, name, counts) {
  const fill = element("span", "");
  fill.style.width = share(counts);
  const breakable = name.split(/(?<=\/)/).flatMap((part) => [part, element("wbr", "")]);
  const row = element(tag, "entry", element("span", "name", ...breakable));
  if (counts.fails > 0) row.append(element("span", "sign fails"));
  row.append(element("span", "bar", fill), element("span", "share", share(counts)));
  row.title = `${proved(counts)}, ${counts.fails} failing`;
  return row;
}

// listed returns the packages that the filter and the search leave, each with its files, in order.
function listed() {
  const words = byId("search").value.toLowerCase();
  return sorted(packages)
    .map((pkg) => [pkg, sorted(pkg.files.filter((file) => matches(file) && file.path.toLowerCase().includes(words)))])
    .filter(([, shown]) => shown.length > 0);
}

function showPackages() {
  const fewFiles = 40;
  const list = listed();
  const expanded = list.flatMap(([, shown]) => shown).length <= fewFiles;
  const groups = list.map(([pkg, shown]) => {
    const group = element("details", "", entry("summary", pkg.path, pkg.counts));
    for (const file of shown) {
      file.link = group.appendChild(entry("a", file.name, file.counts));
      file.link.href = "#" + encodeURIComponent(file.path);
      file.link.onclick = () => showFile(file);
    }
    group.open = expanded || shown.includes(current);
    return group;
  });
  byId("packages").replaceChildren(groups.length ? element("div", "", ...groups) : element("p", "empty", "No file has such a check."));
  current?.link?.setAttribute("aria-current", "true");
}

function sourceLine(text, lineNumber, marks) {
  const line = element("div", "line");
  line.dataset.number = lineNumber;
  let done = 0;
  for (const mark of marks) {
    const sign = element("span", "sign " + mark.verdict);
    sign.tabIndex = 0;
    sign.setAttribute("role", "img");
    sign.setAttribute("aria-label", mark.reason);
    line.append(text.slice(done, mark.offset), sign);
    line.classList.add(mark.verdict);
    done = mark.offset;
  }
  line.append(text.slice(done));
  return line;
}

function sourceLines(file, marks) {
  const byLine = new Map();
  for (const mark of marks) {
    if (!byLine.has(mark.line)) byLine.set(mark.line, []);
    byLine.get(mark.line).push(mark);
  }
  const isShown = (n) => {
    for (let near = n - contextLines; near <= n + contextLines; near++) if (byLine.has(near)) return true;
    return wanted.size === Object.keys(verdicts).length;
  };
  const lines = [];
  file.text.replace(/\n$/, "").split("\n").forEach((text, i) => {
    if (!isShown(i + 1)) return;
    const line = sourceLine(text, i + 1, byLine.get(i + 1) ?? []);
    if (lines.length > 0 && !isShown(i)) line.classList.add("resumes");
    lines.push(line);
  });
  return lines;
}

function showFile(file) {
  current?.link?.removeAttribute("aria-current");
  current = file;
  lastSign = undefined;
  file.link?.setAttribute("aria-current", "true");
  const marks = file.marks.filter((mark) => wanted.has(mark.verdict));
  const lines = sourceLines(file, marks);
  const chunks = [];
  for (let i = 0; i < lines.length; i += chunkLines) {
    const chunk = element("div", "chunk", ...lines.slice(i, i + chunkLines));
    chunk.style.containIntrinsicHeight = `auto ${chunk.childElementCount * lineHeight}px`;
    chunks.push(chunk);
  }
  byId("title").textContent = file.path;
  byId("status").textContent = proved(file.counts) + (marks.length < file.marks.length ? `, ${number(marks.length)} shown` : "");
  byId("source").replaceChildren(...(chunks.length ? chunks : [element("p", "empty", "This file has no such check.")]));
  byId("source").scrollTop = 0;
  byId("next").disabled = marks.length === 0;
  byId("reason").hidden = true;
}

// refresh keeps the file on show if the filter leaves any of its checks.
function refresh() {
  if (!current || !matches(current)) current = listed()[0]?.[1][0] ?? current;
  showPackages();
  showFile(current);
}

// nextCheck goes on to the next file of the list after a file's last check.
function nextCheck() {
  const signs = () => [...byId("source").querySelectorAll(".sign")];
  let next = signs()[signs().indexOf(lastSign) + 1];
  if (!next) {
    const order = listed().flatMap(([, shown]) => shown);
    showFile(order[(order.indexOf(current) + 1) % order.length] ?? current);
    current.link?.closest("details").setAttribute("open", "");
    next = signs()[0];
  }
  lastSign = next;
  next.focus();
  showReason(next);
}

function showReason(sign) {
  const tip = byId("reason");
  tip.hidden = !sign?.matches(".line .sign");
  if (tip.hidden) return;
  tip.textContent = sign.getAttribute("aria-label");
  const at = sign.getBoundingClientRect();
  const gap = 6;
  const fitsBelow = at.bottom + gap + tip.offsetHeight < innerHeight;
  tip.style.top = (fitsBelow ? at.bottom + gap : at.top - gap - tip.offsetHeight) + "px";
  tip.style.left = Math.max(0, Math.min(at.left, innerWidth - tip.offsetWidth - gap)) + "px";
}

function buildFilter(total) {
  for (const [verdict, word] of Object.entries(verdicts)) {
    const box = element("input", "");
    Object.assign(box, { type: "checkbox", checked: true, value: verdict, autocomplete: "off" });
    box.onchange = () => {
      box.checked ? wanted.add(verdict) : wanted.delete(verdict);
      refresh();
    };
    byId("filter").append(element("label", "", box, element("span", "sign " + verdict), `${word} ${number(total[verdict])}`));
  }
}

const linkedFile = () => files.find((file) => location.hash === "#" + encodeURIComponent(file.path));

function start() {
  for (const pkg of packages) {
    for (const file of pkg.files) Object.assign(file, { path: `${pkg.path}/${file.name}`, counts: count(file.marks) });
    pkg.counts = count(pkg.files.flatMap((file) => file.marks));
  }
  const total = count(files.flatMap((file) => file.marks));
  byId("total").textContent = proved(total);
  buildFilter(total);
  byId("search").oninput = byId("order").onchange = showPackages;
  byId("next").onclick = nextCheck;

  const source = byId("source");
  source.onmouseover = (event) => showReason(event.target.matches(".sign") ? event.target : document.activeElement);
  source.onscroll = source.onmouseleave = () => showReason(document.activeElement);
  source.addEventListener("focusin", (event) => {
    if (event.target !== source) lastSign = event.target;
    showReason(event.target);
  });
  source.addEventListener("focusout", () => showReason(null));
  addEventListener("keydown", (event) => event.key === "Escape" && showReason(null));
  addEventListener("hashchange", () => {
    if ((linkedFile() ?? current) === current) return;
    current = linkedFile();
    refresh();
  });
  current = linkedFile() ?? sorted(files).find((file) => file.counts.fails > 0);
  refresh();
}

if (files.length > 0) {
  start();
} else {
  byId("source").replaceChildren(element("p", "empty", "These packages have no run-time checks."));
}
