"use strict";

// Each check and each finding is of one kind, which the filter can hide.
const kinds = { finding: "findings", incomplete: "not analysed", fails: "failing", unknown: "unknown", safe: "safe", unreachable: "unreachable" };
const colours = { p: "", k: "keyword", t: "predeclared", s: "quoted", n: "number", c: "comment" }; // as in colour.go
const contextLines = 2; // around each check and finding, while the filter hides some kind
const chunkLines = 200;
const lineHeight = 20; // as in the style sheet

const byId = (id) => document.getElementById(id);
const { files, findings, partial } = JSON.parse(byId("data").textContent);
const packages = [];
const wanted = new Set(Object.keys(kinds));
let current; // the file on show
let lastStop; // the sign or card that "Next" goes on from
let followed; // the last fragment that was acted on

// element is the only way that data gets into the page, and a string child is always text.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of children) made.append(child);
  return made;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

const itemsOf = (file) => [...file.findings, ...file.marks];
const isWanted = (item) => wanted.has(item.kind);

function count(items) {
  const counts = Object.fromEntries(Object.keys(kinds).map((kind) => [kind, 0]));
  for (const item of items) counts[item.kind]++;
  counts.proved = counts.safe + counts.unreachable;
  counts.checks = counts.proved + counts.fails + counts.unknown;
  return counts;
}

const number = (n) => n.toLocaleString("en");
// It rounds down, so that 100% means all.
const share = (counts) => (Math.floor((1000 * counts.proved) / counts.checks) / 10).toFixed(1) + "%";
const matches = (item) => [...wanted].some((kind) => item.counts[kind] > 0);
const isSought = (file) => file.path.toLowerCase().includes(byId("search").value.toLowerCase());
const byPath = (a, b) => (a.path < b.path ? -1 : 1);

function tally({ finding, incomplete, ...counts }) {
  const parts = [counts.checks ? `${number(counts.proved)} of ${number(counts.checks)} checks proved (${share(counts)})` : "no run-time checks"];
  if (finding > 0) parts.push(`${number(finding)} ${finding === 1 ? "finding" : "findings"}`);
  if (incomplete > 0) parts.push(`${number(incomplete)} not analysed`);
  return parts.join(", ");
}

function sorted(items) {
  const rank = ({ counts }) => (byId("order").value === "share" && counts.checks ? counts.proved / counts.checks : 0);
  return [...items].sort((a, b) => rank(a) - rank(b) || byPath(a, b));
}

// linkTo makes an anchor lead to a file, or to a line of it.
function linkTo(anchor, file, line) {
  anchor.href = "#" + encodeURIComponent(file.path) + (line ? ":" + line : "");
  // The fragment may be the present one, and then no event follows.
  anchor.onclick = () => follow(anchor.hash);
  return anchor;
}

function entry(tag, name, counts) {
  const breakable = name.split(/(?<=\/)/).flatMap((part) => [part, element("wbr", "")]);
  const row = element(tag, "entry", element("span", "name", ...breakable));
  // Most failing checks are findings too, so one sign does for both.
  for (const kind of ["incomplete", counts.finding > 0 ? "finding" : "fails"]) if (counts[kind] > 0) row.append(element("span", "sign " + kind));
  if (counts.checks > 0) {
    const fill = element("span", "");
    fill.style.width = share(counts);
    row.append(element("span", "bar", fill), element("span", "share", share(counts)));
  } else {
    row.append(element("span", "uncounted", "no checks"));
  }
  row.title = `${tally(counts)}, ${counts.fails} failing`;
  return row;
}

// listed returns the packages that the filter and the search leave, each with its files, in order.
function listed() {
  return sorted(packages)
    .map((pkg) => [pkg, sorted(pkg.files.filter((file) => matches(file) && isSought(file)))])
    .filter(([, shown]) => shown.length > 0);
}

function showPackages() {
  const fewFiles = 40;
  const list = listed();
  const expanded = list.flatMap(([, shown]) => shown).length <= fewFiles;
  const groups = list.map(([pkg, shown]) => {
    const group = element("details", "", entry("summary", pkg.path, pkg.counts));
    for (const file of shown) file.link = group.appendChild(linkTo(entry("a", file.name, file.counts), file));
    group.open = expanded || shown.includes(current);
    return group;
  });
  byId("packages").replaceChildren(groups.length ? element("div", "", ...groups) : element("p", "empty", "No file has such a check or finding."));
  current?.link?.setAttribute("aria-current", "true");
}

const badge = (finding) => element("span", "level " + (finding.level ?? finding.kind), finding.level ?? kinds[finding.kind]);
const wording = (finding) => element("span", "message", finding.message, " ", element("span", "analyzer", `(${finding.analyzer})`));

function showFindings() {
  const rows = findings
    .filter((finding) => isWanted(finding) && isSought(files[finding.at.file]))
    .map((finding) => {
      const [file, line] = [files[finding.at.file], finding.at.line];
      return linkTo(element("a", "entry", badge(finding), " ", element("span", "where", `${file.path}:${line}`), wording(finding)), file, line);
    });
  const [heading, list] = byId("findings").children;
  heading.textContent = rows.length < findings.length ? `Findings, ${number(rows.length)} shown` : "Findings";
  list.replaceChildren(element("div", "", ...rows));
  byId("findings").hidden = findings.length === 0;
}

function showLists() {
  showFindings();
  showPackages();
}

function card(finding) {
  const made = element("div", "card " + finding.kind, element("p", "", badge(finding), " ", wording(finding)));
  made.tabIndex = 0;
  if (finding.origin) made.append(element("p", "where", "generated from " + finding.origin));
  for (const { at, label, message } of finding.related ?? []) {
    made.append(element("p", "", at ? linkTo(element("a", "", label), files[at.file], at.line) : label, " ", message));
  }
  return made;
}

function sign(mark) {
  const made = element("span", "sign " + mark.kind);
  made.tabIndex = 0;
  made.setAttribute("role", "img");
  made.setAttribute("aria-label", mark.reason);
  return made;
}

// stretchesOf returns, for each line, the stretches of its text that get a class: colours, faults and dead code.
function stretchesOf(file, texts) {
  const stretches = texts.map(() => []);
  let [index, from] = [0, 0];
  for (const [, length, letter] of file.colours.matchAll(/(\d+)(\D)/g)) {
    let to = from + Number(length);
    for (; index < texts.length; index++) {
      if (colours[letter]) stretches[index].push({ from, to, name: colours[letter] });
      if (to <= texts[index].length) break;
      [from, to] = [0, to - texts[index].length - 1];
    }
    from = to;
  }
  const cover = (at, name) => {
    for (let line = at.line; line <= Math.min(at.endLine, texts.length); line++) {
      const from = line === at.line ? at.offset : texts[line - 1].search(/\S|$/);
      stretches[line - 1].push({ from, to: line === at.endLine ? at.endOffset : Infinity, name });
    }
  };
  for (const finding of file.findings.filter(isWanted)) {
    if (finding.kind === "finding") cover(finding.at, "faulty");
    for (const note of finding.related ?? []) if (note.dead && note.at) cover(note.at, "dead");
  }
  return stretches;
}

function sourceLine(text, stretches, marks) {
  const line = element("div", "line");
  const clip = (offset) => Math.min(offset, text.length);
  const cuts = [0, text.length, ...stretches.flatMap(({ from, to }) => [from, to]), ...marks.map((mark) => mark.offset)];
  let done = 0;
  for (const cut of new Set(cuts.map(clip).sort((a, b) => a - b))) {
    const names = stretches.filter(({ from, to }) => from <= done && cut <= to).map(({ name }) => name);
    const piece = text.slice(done, cut);
    if (piece) line.append(names.length ? element("span", names.join(" "), piece) : piece);
    line.append(...marks.filter((mark) => clip(mark.offset) === cut).map(sign));
    done = cut;
  }
  return line;
}

// sourceRows returns, for each line that the filter leaves or that is near the target, its element and its cards.
function sourceRows(file, target) {
  const byLine = groupBy(itemsOf(file).filter(isWanted), (item) => item.line);
  const isShown = (n) => {
    for (let near = n - contextLines; near <= n + contextLines; near++) if (byLine.has(near) || near === target) return true;
    return wanted.size === Object.keys(kinds).length;
  };
  const texts = file.text.replace(/\n$/, "").split("\n");
  const stretches = stretchesOf(file, texts);
  const rows = [];
  texts.forEach((text, i) => {
    if (!isShown(i + 1)) return;
    const items = byLine.get(i + 1) ?? [];
    const line = sourceLine(text, stretches[i], items.filter((item) => item.verdict));
    line.dataset.number = i + 1;
    line.classList.add(...items.map((item) => item.kind));
    if (i + 1 === target) line.classList.add("target");
    if (rows.length > 0 && !isShown(i)) line.classList.add("resumes");
    rows.push([line, ...items.filter((item) => item.analyzer).map(card)]);
  });
  return rows;
}

function choose(link) {
  link.setAttribute("aria-current", "true");
  link.closest("details").open = true;
  // In a narrow window this list scrolls only along with the findings, which must stay where they are.
  if (byId("packages").scrollHeight > byId("packages").clientHeight) link.scrollIntoView({ block: "nearest" });
}

// showFile shows a file from its top, or around the target line.
function showFile(file, target) {
  current?.link?.removeAttribute("aria-current");
  current = file;
  lastStop = undefined;
  if (file.link?.isConnected) choose(file.link);
  const rows = sourceRows(file, target);
  const chunks = [];
  for (let i = 0; i < rows.length; i += chunkLines) {
    const chunk = element("div", "chunk", ...rows.slice(i, i + chunkLines).flat());
    chunk.style.containIntrinsicHeight = `auto ${chunk.childElementCount * lineHeight}px`;
    chunks.push(chunk);
  }
  const shown = itemsOf(file).filter(isWanted).length;
  byId("title").textContent = file.path;
  byId("status").textContent = tally(file.counts) + (shown < itemsOf(file).length ? `, ${number(shown)} shown` : "");
  byId("source").replaceChildren(...(chunks.length ? chunks : [element("p", "empty", "This file has no such check or finding.")]));
  byId("source").scrollTop = 0;
  byId("next").disabled = shown === 0;
  byId("reason").hidden = true;
  const line = byId("source").querySelector(".target");
  if (line) reveal(line);
}

// reveal scrolls to a line, and stops at the worst thing on it.
function reveal(line) {
  // The heights of these are guesses until they are laid out, which would move the line afterwards.
  const chunk = line.parentElement;
  for (const near of [chunk.previousElementSibling, chunk, chunk.nextElementSibling]) if (near) near.style.contentVisibility = "visible";
  line.scrollIntoView({ block: "center" });
  const below = line.nextElementSibling?.matches(".card") ? line.nextElementSibling : null;
  const stop = below ?? line.querySelector(".fails") ?? line.querySelector(".unknown") ?? line.querySelector(".sign");
  if (stop) stopAt(stop);
}

function stopAt(stop) {
  lastStop = stop;
  stop.focus();
  showReason(stop);
}

// refresh keeps the file on show if the filter leaves any of its checks or findings.
function refresh() {
  showLists();
  showFile(matches(current) ? current : (listed()[0]?.[1][0] ?? current));
}

// nextStop goes on to the next file of the list after a file's last check or finding.
function nextStop() {
  const stops = () => [...byId("source").querySelectorAll(".sign, .card")];
  let next = stops()[stops().indexOf(lastStop) + 1];
  if (!next) {
    const order = listed().flatMap(([, shown]) => shown);
    showFile(order[(order.indexOf(current) + 1) % order.length] ?? current);
    next = stops()[0];
  }
  stopAt(next);
}

function showReason(sign) {
  const tip = byId("reason");
  tip.hidden = !sign?.matches(".line .sign");
  if (tip.hidden) return;
  tip.textContent = sign.getAttribute("aria-label");
  const at = sign.getBoundingClientRect();
  const view = byId("source").getBoundingClientRect();
  tip.hidden = at.bottom < view.top || at.top > view.bottom; // the sign keeps the focus when it is scrolled away
  const gap = 6;
  const fitsBelow = at.bottom + gap + tip.offsetHeight < innerHeight;
  tip.style.top = (fitsBelow ? at.bottom + gap : at.top - gap - tip.offsetHeight) + "px";
  tip.style.left = Math.max(0, Math.min(at.left, innerWidth - tip.offsetWidth - gap)) + "px";
}

function buildFilter(total) {
  for (const [kind, word] of Object.entries(kinds)) {
    if (kind === "incomplete" && total[kind] === 0) continue;
    const box = element("input", "");
    Object.assign(box, { type: "checkbox", checked: true, value: kind, autocomplete: "off" });
    box.onchange = () => {
      box.checked ? wanted.add(kind) : wanted.delete(kind);
      refresh();
    };
    byId("filter").append(element("label", "", box, element("span", "sign " + kind), `${word} ${number(total[kind])}`));
  }
}

// placeNamed returns the file and line of a fragment such as #example.com/m/a.go:12, in which the line is optional.
function placeNamed(fragment) {
  const [, path, line] = fragment.match(/^#?(.*?)(?::(\d+))?$/);
  const file = files.find((file) => [encodeURIComponent(file.path), encodeURI(file.path)].includes(path));
  return file && [file, line && Number(line)];
}

// firstPlace returns the file and line of the first item of these kinds, in the order of paths.
function firstPlace(...sought) {
  const file = [...files].sort(byPath).find((file) => sought.some((kind) => file.counts[kind] > 0));
  return file && [file, itemsOf(file).reduce((first, item) => (sought.includes(item.kind) ? Math.min(first, item.line) : first), Infinity)];
}

function follow(fragment) {
  followed = fragment;
  showFile(...(placeNamed(fragment) ?? firstPlace("finding", "fails") ?? firstPlace("incomplete", "unknown") ?? [sorted(files)[0]]));
}

// connect gives files their findings, packages their files, and both their counts.
function connect() {
  for (const file of files) {
    Object.assign(file, { path: `${file.package}/${file.name}`, findings: [] });
    for (const mark of file.marks) mark.kind = mark.verdict;
  }
  for (const finding of findings) {
    Object.assign(finding, { kind: finding.analyzer === "incomplete" ? "incomplete" : "finding", line: finding.at.line });
    files[finding.at.file].findings.push(finding);
  }
  for (const file of files) file.counts = count(itemsOf(file));
  for (const [path, own] of groupBy(files, (file) => file.package)) packages.push({ path, files: own, counts: count(own.flatMap(itemsOf)) });
}

function start() {
  connect();
  const total = count(files.flatMap(itemsOf));
  byId("total").textContent = tally(total);
  buildFilter(total);
  byId("search").oninput = byId("order").onchange = showLists;
  byId("next").onclick = nextStop;

  const source = byId("source");
  source.onmouseover = (event) => showReason(event.target.matches(".sign") ? event.target : document.activeElement);
  window.onresize = source.onscroll = source.onmouseleave = () => showReason(document.activeElement);
  source.addEventListener("focusin", (event) => {
    lastStop = event.target.closest(".sign, .card") ?? lastStop;
    showReason(event.target);
  });
  source.addEventListener("focusout", () => showReason(null));
  addEventListener("keydown", (event) => event.key === "Escape" && showReason(null));
  addEventListener("hashchange", () => location.hash !== followed && follow(location.hash));
  showLists();
  follow(location.hash);
}

byId("partial").hidden = !partial;
if (files.length > 0) {
  start();
} else {
  byId("findings").hidden = byId("next").hidden = byId("filter").firstChild.hidden = true;
  byId("source").replaceChildren(element("p", "empty", "These packages have no findings and no run-time checks."));
}
