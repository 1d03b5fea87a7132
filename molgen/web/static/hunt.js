// Finding all isomers of a formula. What has been found is kept in the tab's history.

import {
  byId,
  card,
  counted,
  element,
  formulaElement,
  showMessages,
  statement,
} from "./elements.js";

const verdict = byId("verdict");

export async function startHunt(typed, stereo, requests) {
  const start = await requests.ask("missing-isomers", { formula: typed, stereo, most: 0 });
  if (!start) return;
  showMessages(verdict, start);
  if (start.error) return;
  const { formula, total } = start;
  // An exercise that is come to anew starts empty, and one that is reloaded goes on.
  const found = history.state?.found ?? [];

  function render(marked) {
    history.replaceState({ found }, "");
    const remaining = total - found.length;
    const own = found.filter((isomer) => !isomer.wasShown).length;
    const ending = own === total ? `You have found all ${total}.` : `You found ${own} of ${total}.`;
    byId("remaining").textContent = remaining
      ? `${remaining} of ${total} ${remaining === 1 ? "remains" : "remain"}`
      : `None remains. ${ending}`;
    Object.assign(byId("progress"), { max: total, value: found.length });
    byId("hint").disabled = byId("give-up").disabled = !remaining;
    const cards = found.map((isomer, place) => {
      const title = isomer.name || isomer.labels?.join(", ");
      const item = card(isomer, {
        corner: place + 1,
        title,
        note: isomer.wasShown && "shown to you",
      });
      item.classList.toggle("marked", place === marked);
      return item;
    });
    byId("found").replaceChildren(...cards);
  }

  // Each answer is judged against all before it, so the requests go one after another.
  let queue = Promise.resolve();
  let isLeft = false;
  const inTurn = (job, fields, use) =>
    (queue = queue.then(async () => {
      if (isLeft) return;
      const known = { formula, stereo, found: found.map((isomer) => isomer.smiles) };
      const answer = await requests.ask(job, { ...known, ...fields });
      isLeft = !answer;
      if (isLeft) return;
      showMessages(verdict, answer);
      if (!answer.error) use(answer);
    }));

  function judge(smiles, answer) {
    const say = (...parts) => verdict.prepend(statement(...parts));
    const typed = element("code", {}, smiles);
    if (answer.reason) {
      const isUnclear = answer.verdict === "unclear";
      say(
        isUnclear ? "warning" : "error",
        isUnclear ? "Try again:" : "No isomer:",
        `${answer.reason}.`,
      );
      return render();
    }
    if (byId("answer").value === smiles) byId("answer").value = "";
    if (answer.verdict === "repeat") {
      say("warning", `A repeat of number ${answer.of + 1}:`, typed);
      return render(answer.of);
    }
    found.push(answer.isomer);
    say("right", `New, number ${found.length}:`, typed);
    render(found.length - 1);
  }

  function reveal(most) {
    inTurn("missing-isomers", { most }, ({ isomers }) => {
      found.push(...isomers.map((isomer) => ({ ...isomer, wasShown: true })));
      render();
    });
  }

  byId("question").append(`Find the ${counted(total, "isomer")} of `, formulaElement(formula));
  byId("hunt-rules").textContent =
    (stereo
      ? "Stereoisomers count apart, so show each configuration. "
      : "Stereoisomers count as one. ") +
    "Every atom is neutral and has its usual valence. Strained and unstable structures count too.";
  byId("answer-form").onsubmit = (event) => {
    event.preventDefault();
    const smiles = byId("answer").value;
    inTurn("check-isomer", { smiles }, (answer) => judge(smiles, answer));
  };
  byId("hint").onclick = () => reveal(1);
  byId("give-up").onclick = () => reveal(total);
  byId("hunt").hidden = false;
  render();
}
