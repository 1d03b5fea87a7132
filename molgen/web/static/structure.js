// The dialog for one structure: its stereoisomers, and a model of the chosen one.

import { byId, card, counted, element, showCommands, showMessages } from "./elements.js";
import { ModelView } from "./model.js";
import { Requests } from "./requests.js";

const dialog = byId("structure");
const list = byId("stereoisomers");
const view = new ModelView(byId("model"));
const [listing, modelling] = [new Requests(), new Requests()];
let current = null;

/** With null it closes. `onClose` is called when the user closes it. */
export function showStructure(smiles, onClose) {
  byId("structure-close").onclick = onClose;
  dialog.oncancel = onClose;
  dialog.onclick = (event) => event.target === dialog && isOutside(event) && onClose();
  if (smiles === current) return;
  current = smiles;
  listing.drop();
  modelling.drop();
  view.show(null);
  if (smiles) fill(smiles);
  else dialog.close();
}

function isOutside({ clientX: x, clientY: y }) {
  const box = dialog.getBoundingClientRect();
  return x < box.left || x > box.right || y < box.top || y > box.bottom;
}

async function fill(smiles) {
  byId("structure-name").textContent = smiles;
  byId("stereo-count").replaceChildren(
    element("span", { className: "busy" }, "Finding stereoisomers"),
  );
  for (const id of ["stereoisomers", "structure-messages", "structure-commands", "model-caption"]) {
    byId(id).replaceChildren();
  }
  if (!dialog.open) dialog.showModal();
  const answer = await listing.ask("stereoisomers", { smiles });
  if (!answer) return;
  showMessages(byId("structure-messages"), answer);
  showCommands(byId("structure-commands"), answer);
  const isomers = answer.stereoisomers ?? [];
  const cut = answer.count === String(isomers.length) ? "" : `, the first ${isomers.length} shown`;
  byId("stereo-count").textContent = answer.error
    ? ""
    : counted(answer.count, "stereoisomer") + cut;
  // A name may be that of just one stereoisomer.
  const others = answer.name && isomers.length > 1 ? " and its stereoisomers" : "";
  byId("structure-name").textContent = (answer.name || smiles) + others;
  const cards = isomers.map((isomer, place) => {
    const isPaired = isomer.chirality === "chiral" && isomer.mirror !== null;
    return card(isomer, {
      corner: place + 1,
      title: isomer.labels.join(", "),
      note: isomer.chirality + (isPaired ? `, mirror image of ${isomer.mirror + 1}` : ""),
      onOpen: () => choose(isomer, place),
    });
  });
  list.replaceChildren(...cards);
  if (isomers.length) choose(isomers[0], 0);
}

async function choose({ smiles }, place) {
  list.querySelectorAll("button").forEach((button, at) => (button.ariaPressed = at === place));
  const caption = byId("model-caption");
  view.show(null);
  caption.replaceChildren(element("span", { className: "busy" }, "Building a model"));
  const answer = await modelling.askInstead("model", { smiles });
  if (!answer) return;
  showMessages(caption, answer);
  if (answer.error) return;
  caption.prepend(
    `${list.children.length > 1 ? `Stereoisomer ${place + 1}. ` : ""}Drag to turn it.`,
  );
  view.show(answer);
}
