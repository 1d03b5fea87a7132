// Explore. The address is the whole state: each change is written there, and then shown from there.

import { ConstraintList } from "./constraints.js";
import { byId, capitalised, card, counted, element, formulaElement } from "./elements.js";
import { saveFile, showCommands, showMessages } from "./elements.js";
import { Requests } from "./requests.js";
import { showStructure } from "./structure.js";

const FIRST_PICTURES = 24;
const MORE_PICTURES = 5; // times as many
const TYPING_MS = 300;
const ESTIMATE_AFTER_MS = 1000;
const NO_CONSTRAINTS = ["formula", "top", "open"]; // the other names in the address

const formula = byId("formula");
const list = byId("structures");
const MOST_PICTURES = Number(list.dataset.most);
const constraints = new ConstraintList(() => search());
const [counting, estimating, ranking, downloading] = [1, 2, 3, 4].map(() => new Requests());

/** What is shown. Each of the answers is null until it has come. */
let shown = {};
/** Each key starts a search, but its answers wait for a pause in the typing. */
let pause = null;
let estimateTimer;
let wasTyped = false;

function readAddress() {
  const parameters = new URLSearchParams(location.search);
  return {
    query: {
      formula: parameters.get("formula")?.trim() ?? "",
      constraints: [...parameters].filter(([name]) => !NO_CONSTRAINTS.includes(name)),
    },
    top: Number(parameters.get("top") ?? FIRST_PICTURES),
    open: parameters.get("open"),
  };
}

/** A formula that is still being typed takes one place in the history, not one for each key. */
function go({ query, top = FIRST_PICTURES, open = null }, isTyped = false) {
  const parameters = new URLSearchParams([
    ...(query.formula ? [["formula", query.formula]] : []),
    ...query.constraints,
    ...(top === FIRST_PICTURES ? [] : [["top", top]]),
    ...(open ? [["open", open]] : []),
  ]);
  const address = new URL(parameters.size ? `/?${parameters}` : "/", location).href;
  if (address !== location.href)
    history[isTyped && wasTyped ? "replaceState" : "pushState"](null, "", address);
  wasTyped = isTyped;
  follow();
}

function search(isTyped = false) {
  if (shown.isStopped || shown.count?.error || shown.likely?.error) shown = {};
  go({ query: { formula: formula.value.trim(), constraints: constraints.pairs } }, isTyped);
}

function follow() {
  const { query, top, open } = readAddress();
  if (JSON.stringify(query) !== JSON.stringify(shown.query)) {
    dropAll();
    shown = { query };
    if (formula.value.trim() !== query.formula) formula.value = query.formula;
    constraints.show(query.constraints);
    list.replaceChildren();
    if (query.formula) count();
  }
  if (query.formula && !Object.is(top, shown.top)) rank(top);
  document.title = `${query.formula || "Explore"} · molgen`;
  showStructure(open, () => go({ ...readAddress(), open: null }));
  render();
}

function dropAll() {
  clearTimeout(estimateTimer);
  for (const requests of [counting, estimating, ranking, downloading]) requests.drop();
}

async function count() {
  estimateTimer = setTimeout(estimate, ESTIMATE_AFTER_MS);
  const answer = await counting.ask("count", shown.query, pause);
  if (!answer) return;
  clearTimeout(estimateTimer);
  estimating.drop();
  shown.count = answer;
  if (!answer.error) shown.estimate = null;
  render();
}

async function estimate() {
  const answer = await estimating.ask("estimate", shown.query);
  if (!answer) return;
  shown.estimate = answer;
  if (answer.is_out_of_reach) {
    counting.drop(); // which leaves the cores to the search for the likeliest
    shown.count = {};
  }
  render();
}

async function rank(top) {
  Object.assign(shown, { top, isRanking: true });
  const answer = await ranking.askInstead("likely", { ...shown.query, top }, pause);
  if (!answer) return;
  Object.assign(shown, { likely: { ...answer, top }, isRanking: false });
  const cards = (answer.structures ?? []).map((structure, place) =>
    card(structure, {
      corner: place + 1,
      title: structure.name,
      note: `likelihood ${structure.score.toFixed(1)}`,
      onOpen: () => go({ ...readAddress(), open: structure.smiles }),
    }),
  );
  list.replaceChildren(...cards);
  render();
}

/** The heading, and the line below it. */
function wordsOfCount() {
  const { count, estimate, isStopped } = shown;
  const of = (answer) => [" of ", formulaElement(answer.formula)];
  if (count?.count) {
    const why = count.reason ? `${capitalised(count.reason)}.` : count.rules;
    return [[counted(count.count, "isomer"), ...of(count)], why];
  }
  const isCounting = !count && !isStopped;
  if (estimate?.estimate) {
    const interval = `An estimate, with the 95% interval ${estimate.low} to ${estimate.high}.`;
    const rest = isCounting ? " The exact count is still running." : "";
    return [
      [`About ${estimate.estimate} isomers`, ...of(estimate)],
      `${interval} ${estimate.rules}${rest}`,
    ];
  }
  if (isCounting) return [[element("span", { className: "busy" }, "Counting")], ""];
  return [isStopped ? ["Stopped"] : [], ""];
}

function render() {
  const { query, count, estimate, likely, download, isRanking, isStopped } = shown;
  byId("welcome").hidden = Boolean(query.formula);
  byId("results").hidden = !query.formula;
  const [heading, rules] = wordsOfCount();
  byId("count").replaceChildren(...heading);
  byId("count-rules").textContent = rules;
  byId("searching").hidden = !isRanking;
  byId("stop").hidden = !isRanking && Boolean(count || isStopped);
  const drawn = likely?.structures?.length;
  byId("download-form").hidden = !drawn;
  byId("download").disabled = download === null;
  const mayHaveMore = drawn && drawn === likely.top && count?.count !== String(drawn);
  byId("more").hidden = !mayHaveMore || drawn >= MOST_PICTURES;
  byId("more").disabled = isRanking;
  // Where there is no isomer, the line below the count has already said why.
  const warnings = [count, estimate, likely, download]
    .flatMap((answer) => answer?.warnings ?? [])
    .filter((warning) => !(count?.reason && warning.endsWith(count.reason)));
  const error = [count, estimate, likely, download].flatMap((answer) => answer?.error ?? []);
  showMessages(byId("messages"), { error, warnings });
  showCommands(byId("commands"), count, estimate, likely, download);
}

async function download() {
  const format = byId("download-format").value;
  const stem = (shown.count?.formula ?? shown.query.formula).replace(/[^\w+-]+/g, "_");
  if (format === "shown") {
    const lines = shown.likely.structures.map(
      (own) => `${own.smiles}\t${own.score}\t${own.name}\n`,
    );
    saveFile(`${stem}-likely.smi`, lines.join(""));
    return;
  }
  shown.download = null;
  render();
  const answer = await downloading.ask("download", { ...shown.query, format });
  if (!answer) return;
  const { text, ...rest } = answer;
  if (!answer.error) saveFile(`${stem}.${format}`, text);
  shown.download = rest;
  render();
}

formula.oninput = () => {
  pause = new Promise((resolve) => setTimeout(resolve, TYPING_MS));
  search(true);
};
byId("formula-form").onsubmit = (event) => {
  event.preventDefault();
  search();
};
byId("download-form").onsubmit = (event) => {
  event.preventDefault();
  download();
};
byId("more").onclick = () => {
  go({ query: shown.query, top: Math.min(shown.likely.top * MORE_PICTURES, MOST_PICTURES) });
};
byId("stop").onclick = () => {
  dropAll();
  Object.assign(shown, {
    isStopped: true,
    isRanking: false,
    top: shown.likely?.top,
    download: undefined,
  });
  if (shown.likely) go({ query: shown.query, top: shown.top }); // the address says what is shown
  render();
};
addEventListener("popstate", follow);
// A page that comes back from the browser's cache has lost its requests.
addEventListener("pageshow", (event) => event.persisted && location.reload());
follow();
