// Typing a word, choosing among its candidates, and building a text from the choices.

import { api, element, percent, turns, written } from "./common.js";
import { explain, forget } from "./explanation.js";

const CANDIDATES = 7;
const BUILDING = "Loading… A pair's first use builds it, which can take half a minute.";
// What is typed: any punctuation, the word itself, and any punctuation after it.
const PARTS = /^([^\p{L}\p{M}]*)(.*?)([^\p{L}\p{M}]*)$/su;
const ui = Object.fromEntries([...document.querySelectorAll("[id]")].map((node) => [node.id, node]));
const [nextLookup, nextModel] = [turns(), turns()];

let models = [];
let model = null;
let listed = { word: "", candidates: [], selected: 0 };
let added = []; // each piece of the text with what was typed for it, so that it can be taken back
let adding = Promise.resolve(); // pieces join the text in the order typed, however slow the server

const request = (fields) => ({ model: model.name, origin: ui.origin.value, ...fields });
const typedWord = () => ui.word.value.match(PARTS)[2];

function say(message = "", isFault = false) {
  ui.status.textContent = message;
  ui.status.className = isFault ? "fault" : "";
}

async function lookUp() {
  const [isLatest, word] = [nextLookup(), typedWord()];
  if (!model) return;
  try {
    const answer = word && (await api("decode", request({ words: [word], n: CANDIDATES })));
    if (!isLatest()) return;
    const candidates = word ? answer.results[0].candidates.filter((c) => c.probability) : [];
    list(word, candidates);
    say(answer.warnings?.[0]);
  } catch (error) {
    if (!isLatest()) return;
    list(word, []);
    say(error.message, true);
  }
}

function list(word, candidates) {
  const selected = word === listed.word && listed.selected < candidates.length ? listed.selected : 0;
  listed = { word, candidates, selected };
  ui.candidates.replaceChildren(...candidates.map(row));
  ui.word.setAttribute("aria-expanded", candidates.length > 0);
  ui.word.removeAttribute("aria-activedescendant");
  if (candidates.length) select(selected);
  else if (word) forget();
}

function row({ text, probability }, place) {
  const add = element("button", { type: "button", tabindex: -1, "aria-label": `Add ${text}` }, "+");
  const item = element(
    "li",
    { id: `candidate-${place}`, role: "option" },
    element("kbd", {}, `${place + 1}`),
    written(model.target, text, "spelling"),
    element("meter", { value: probability, "aria-hidden": true }),
    element("span", { class: "number" }, percent(probability)),
    add,
  );
  item.addEventListener("mousedown", (event) => event.preventDefault()); // the word keeps the focus
  item.addEventListener("click", ({ target }) => (target === add ? choose(place) : select(place)));
  return item;
}

function select(place) {
  listed.selected = place;
  [...ui.candidates.children].forEach((item, i) => item.setAttribute("aria-selected", i === place));
  ui.word.setAttribute("aria-activedescendant", `candidate-${place}`);
  explain(model, request({ word: listed.word, candidate: listed.candidates[place].text }));
}

// Add the typed word as its candidate at this place, even if the list has yet to arrive.
function choose(place) {
  add(`${ui.word.value} `, place);
  ui.word.value = "";
  lookUp();
}

function add(typed, place) {
  const [, before, word] = typed.match(PARTS);
  const fields = request({});
  const isListed = word === listed.word && listed.candidates.length > 0;
  place ??= isListed ? listed.selected : null;
  listed.word = "";
  adding = adding.then(async () => {
    let text = typed; // whatever goes wrong, nothing that was typed is lost
    try {
      const answer = await api("text", { ...fields, text: typed });
      text = answer.text;
      if (place !== null && word) {
        const { results } = await api("decode", { ...fields, words: [word], n: CANDIDATES });
        const chosen = results[0].candidates[place]?.text;
        if (chosen) text = withChoice(typed, answer.tokens, before, word, chosen);
      }
    } catch (error) {
      say(error.message, true);
    }
    added.push({ typed, text });
    ui.sentence.value += text;
    ui.sentence.scrollTop = ui.sentence.scrollHeight;
  });
}

// The server's reading of the punctuation, and of capitals, around the user's choice of spelling.
function withChoice(typed, tokens, before, word, chosen) {
  const start = [...before].length;
  const end = start + [...word].length;
  const same = tokens.find((token) => token.source === word && token.text.toLowerCase() === chosen);
  const around = tokens.filter((token) => token.end <= start || token.start >= end);
  const letters = [...typed];
  for (const token of [...around, same ?? { start, end, text: chosen }]) {
    letters.fill("", token.start, token.end)[token.start] = token.text;
  }
  return letters.join("");
}

function takeBack() {
  adding = adding.then(() => {
    const last = added.at(-1);
    if (ui.word.value || !last || !ui.sentence.value.endsWith(last.text)) return;
    added.pop();
    ui.sentence.value = ui.sentence.value.slice(0, -last.text.length);
    ui.word.value = last.typed.trimEnd();
    lookUp();
  });
}

// Phone keyboards send no key events, so a space is noticed in the text itself.
function onInput(event) {
  const finished = model && !event?.isComposing && ui.word.value.match(/^.*\s/su)?.[0];
  if (finished) {
    ui.word.value = ui.word.value.slice(finished.length);
    add(finished);
  }
  lookUp();
}

function onKey(event) {
  if (!model || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const count = listed.candidates.length;
  const step = { ArrowDown: 1, ArrowUp: count - 1 }[event.key];
  const isAfterLetter = /[\p{L}\p{M}]$/u.test(ui.word.value);
  if (step !== undefined && count) select((listed.selected + step) % count);
  else if (event.key >= 1 && event.key <= CANDIDATES && isAfterLetter) choose(event.key - 1);
  else if (event.key === "Enter") ui.word.value ? choose() : add("\n");
  else if (event.key === "Backspace" && !ui.word.value && !event.repeat) takeBack();
  else if (event.key === "Escape") (ui.word.value = ""), lookUp();
  else return;
  event.preventDefault();
}

// A one-line field would turn the line ends of pasted text into spaces.
function onPaste(event) {
  const text = event.clipboardData.getData("text");
  if (!model || !/\n./s.test(text)) return;
  event.preventDefault();
  add(ui.word.value + text);
  ui.word.value = "";
  lookUp();
}

const reverseOf = ({ source, target }) =>
  models.find((other) => other.source.code === target.code && other.target.code === source.code);

async function useModel(name) {
  const isLatest = nextModel();
  const summary = models.find((each) => each.name === name) ?? models[0];
  model = null;
  nextLookup();
  list("", []);
  forget();
  ui.model.value = summary.name;
  ui.swap.disabled = !reverseOf(summary);
  history.replaceState(null, "", `#${encodeURIComponent(summary.name)}`);
  say();
  const notice = setTimeout(() => isLatest() && say(BUILDING), 500);
  const details = await api(`models/${encodeURIComponent(summary.name)}`).catch((error) => error);
  clearTimeout(notice);
  if (!isLatest()) return;
  if (details instanceof Error) return say(details.message, true);
  model = details;
  for (const [field, side] of [[ui.word, model.source], [ui.sentence, model.target], [ui.wanted, model.target]]) {
    Object.assign(field, { lang: side.code, dir: side.direction });
  }
  ui.word.labels[0].textContent = `Type a word (${model.source.name})`;
  ui.origin.replaceChildren(new Option("any origin", ""), ...model.origins.map((name) => new Option(name)));
  ui.origin.hidden = model.origins.length < 2;
  onInput();
}

async function copy() {
  ui.sentence.select();
  await (navigator.clipboard?.writeText(ui.sentence.value) ?? document.execCommand("copy"));
  ui.copy.textContent = "Copied";
  setTimeout(() => (ui.copy.textContent = "Copy"), 1200);
}

function thenType(action) {
  return () => {
    action();
    ui.word.focus();
  };
}

async function start() {
  ({ models } = await api("models"));
  const languages = ({ source, target }) => `${source.name} → ${target.name}`;
  for (const each of [...models].sort((a, b) => languages(a).localeCompare(languages(b)))) {
    const hasTwin = models.some((other) => other !== each && languages(other) === languages(each));
    ui.model.append(new Option(languages(each) + (hasTwin ? ` (${each.name})` : ""), each.name));
  }
  await useModel(decodeURIComponent(location.hash.slice(1)));
}

ui.word.addEventListener("input", onInput);
ui.word.addEventListener("compositionend", () => onInput());
ui.word.addEventListener("keydown", onKey);
ui.word.addEventListener("paste", onPaste);
ui.origin.addEventListener("change", lookUp);
ui.model.addEventListener("change", () => useModel(ui.model.value));
ui.swap.addEventListener("click", thenType(() => {
  ui.word.value = listed.candidates[listed.selected]?.text ?? ui.word.value;
  useModel(reverseOf(models.find(({ name }) => name === ui.model.value)).name);
}));
ui.copy.addEventListener("click", copy);
ui.clear.addEventListener("click", thenType(() => ([ui.sentence.value, added] = ["", []])));
start().catch((error) => say(error.message, true));
