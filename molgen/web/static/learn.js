// Learn. The address names the exercise, so that a class can be given the same one.
// A new exercise does not load the page anew, since the editor takes seconds to start.

import { draw } from "./editor.js";
import { byId, showMessages } from "./elements.js";
import { startHunt } from "./hunt.js";
import { poseQuestion } from "./questions.js";
import { Requests } from "./requests.js";

const LEVELS = {
  isomers: ["Chains", "Larger, or with a ring or double bond", "With stereoisomers"],
  relate: ["Without stereo", "One stereocentre or double bond", "Several, and rings"],
  chirality: ["One stereocentre at most", "Chains, with meso forms", "Rings"],
};

const requests = new Requests();
const levels = byId("level");
let task;

const newSeed = () => Math.floor(Math.random() * 1e6);
const addressOf = (parameters) => `/learn?${new URLSearchParams(parameters)}`;
const next = () => go(addressOf({ task, level: levels.value || 1, seed: newSeed() }));

function go(address) {
  history.pushState(null, "", address);
  follow();
}

async function follow() {
  const parameters = new URLSearchParams(location.search);
  const level = Number(parameters.get("level") ?? 1);
  clear(Object.hasOwn(LEVELS, parameters.get("task")) ? parameters.get("task") : "isomers", level);
  if (task === "isomers" && parameters.has("formula")) {
    levels.prepend(new Option("Your own formula", "", true, true));
    return startHunt(parameters.get("formula"), parameters.get("stereo") === "yes", requests);
  }
  const seed = Number(parameters.get("seed") ?? newSeed());
  const exercise = await requests.ask("exercise", { task, level, seed });
  if (!exercise) return;
  if (exercise.error) return showMessages(byId("verdict"), exercise);
  history.replaceState(history.state, "", addressOf({ task, level, seed }));
  if (task === "isomers") startHunt(exercise.formula, exercise.stereo, requests);
  else poseQuestion(task, level, exercise.structures, requests, next);
}

function clear(newTask, level) {
  requests.drop();
  const own = newTask === task ? [] : ["own-verdict", "own-structures", "own-commands"];
  task = newTask;
  for (const id of ["question", "posed", "choices", "verdict", "found", ...own]) {
    byId(id).replaceChildren();
  }
  byId("hunt").hidden = true;
  byId("answer").value = "";
  for (const part of document.querySelectorAll("[data-task]")) {
    if (part.matches("a")) part.ariaCurrent = part.dataset.task === task ? "page" : null;
    else part.hidden = part.dataset.task !== task;
  }
  levels.replaceChildren(
    ...LEVELS[task].map((name, at) => new Option(`${at + 1}. ${name}`, at + 1)),
  );
  levels.value = level;
}

levels.onchange = byId("next").onclick = next;
for (const link of document.querySelectorAll("a[data-task]")) {
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(link.href);
  };
}
byId("own-isomers").onsubmit = (event) => {
  event.preventDefault();
  go(addressOf(new FormData(event.target)));
  scrollTo(0, 0);
};
for (const button of document.querySelectorAll("[data-draws]")) {
  const input = byId(button.dataset.draws);
  button.onclick = () =>
    draw("structure", (smiles) => {
      input.value = smiles;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      if (input.form.checkValidity()) input.form.requestSubmit();
    });
}
addEventListener("popstate", follow);
follow();
