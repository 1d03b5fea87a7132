// How two structures relate, and whether one is chiral: as exercises, and for the user's own.

import { byId, capitalised, card, element, formulaElement } from "./elements.js";
import { showCommands, showMessages, statement } from "./elements.js";
import { Requests } from "./requests.js";

const EXPLANATIONS = {
  identical:
    "They are one compound: turning one, or twisting it about single bonds, gives the other.",
  enantiomers: "Each is the mirror image of the other, and no turning makes them the same.",
  diastereomers: "They have the same bonds, differ in space, and are not mirror images.",
  "constitutional isomers":
    "They have the same formula, but their atoms, hydrogens included, are bonded differently.",
  "not isomers": "Their formulas differ.",
  "same constitution": "They have the same bonds, and at least one leaves some configuration open.",
  chiral: "It differs from its mirror image.",
  meso: "It has stereocentres and a chiral stereoisomer, yet is the same as its mirror image.",
  achiral: "It is the same as its mirror image, and has no chirality centre.",
};
const ACHIRAL_WITH_CENTRES =
  "It is the same as its mirror image. It has chirality centres, so some textbooks call it meso, " +
  "but IUPAC keeps that word for a compound with a chiral stereoisomer.";

/** For each task: the request, and from its answer the verdict, the explanation and the cards. */
const TASKS = {
  relate: {
    question: "How are these two related?",
    choices: (level) =>
      level === 1
        ? ["identical", "constitutional isomers", "not isomers"]
        : ["identical", "enantiomers", "diastereomers", "constitutional isomers"],
    fields: ([first, second]) => ({ first, second }),
    read: ({ relation, structures }) => ({
      verdict: relation,
      explanation: EXPLANATIONS[relation],
      cards: structures.map((own) => labelled(own, formulaElement(own.formula))),
    }),
  },
  chirality: {
    question: "Is this chiral?",
    choices: (level) => (level === 1 ? ["chiral", "achiral"] : ["chiral", "meso", "achiral"]),
    names: { achiral: "Achiral, and not meso" },
    fields: ([smiles]) => ({ smiles }),
    read({ count, stereoisomers }) {
      const cards = stereoisomers.map((own) => labelled(own, own.chirality));
      if (count !== "1") {
        const cut = count === String(cards.length) ? "" : ` These are the first ${cards.length}.`;
        const explanation = `Some configuration is left open, so each is judged by itself.${cut}`;
        return { verdict: `${count} stereoisomers`, explanation, cards };
      }
      const [{ chirality, labels }] = stereoisomers;
      const hasCentres = labels.includes("R") || labels.includes("S");
      const isDisputed = chirality === "achiral" && hasCentres;
      const explanation = isDisputed ? ACHIRAL_WITH_CENTRES : EXPLANATIONS[chirality];
      return { verdict: chirality, explanation, cards };
    },
  },
};

const labelled = (structure, note) => card(structure, { title: structure.labels.join(", "), note });

export function poseQuestion(name, level, structures, requests, next) {
  const task = TASKS[name];

  async function choose(choice) {
    const answer = await requests.askInstead(
      name,
      task.fields(structures.map((own) => own.smiles)),
    );
    if (!answer) return;
    showMessages(byId("verdict"), answer);
    if (answer.error) return;
    const { verdict, explanation, cards } = task.read(answer);
    const isRight = choice === verdict;
    const words = isRight ? `Right: ${verdict}.` : `No: ${verdict}.`;
    byId("verdict").prepend(statement(isRight ? "right" : "error", words, explanation));
    byId("posed").replaceChildren(...cards);
    for (const [own, button] of buttons) {
      button.disabled = true;
      button.className = own === verdict ? "is-right" : own === choice ? "is-wrong" : "";
    }
    const onward = element(
      "button",
      { type: "button", className: "primary", onclick: next },
      "Next",
    );
    byId("choices").append(onward);
    onward.focus();
  }

  const buttons = task.choices(level).map((choice) => {
    const label = (level > 1 && task.names?.[choice]) || capitalised(choice);
    return [choice, element("button", { type: "button", onclick: () => choose(choice) }, label)];
  });
  byId("question").textContent = task.question;
  byId("posed").replaceChildren(...structures.map((own) => card(own, { showsSmiles: false })));
  byId("choices").replaceChildren(...buttons.map(([, button]) => button));
}

for (const [name, task] of Object.entries(TASKS)) {
  const form = byId(`own-${name}`);
  const requests = new Requests();
  form.oninput = () => {
    requests.drop();
    for (const id of ["own-verdict", "own-structures", "own-commands"]) byId(id).replaceChildren();
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    const typed = [...form.querySelectorAll("input")].map((input) => input.value);
    const answer = await requests.askInstead(name, task.fields(typed));
    if (!answer || form.hidden) return;
    showMessages(byId("own-verdict"), answer);
    showCommands(byId("own-commands"), answer);
    const { verdict, explanation, cards = [] } = answer.error ? {} : task.read(answer);
    if (verdict)
      byId("own-verdict").prepend(statement("note", `${capitalised(verdict)}.`, explanation));
    byId("own-structures").replaceChildren(...cards);
  };
}
