// The form that adds a constraint, and the chips that remove one.

import { draw } from "./editor.js";
import { byId, element } from "./elements.js";

const form = byId("constraint-form");
const kind = byId("constraint-kind");
const group = byId("constraint-group");
const value = byId("constraint-value");

const optionOf = (select, wanted) => [...select.options].find((option) => option.value === wanted);

function fitToKind() {
  const { takes, example, help } = kind.selectedOptions[0].dataset;
  byId("constraint-group-field").hidden = byId("constraint-draw").hidden = takes !== "SMARTS";
  byId("constraint-value-field").hidden = !takes;
  byId("constraint-takes").textContent =
    { SMARTS: "Or any, as SMARTS", RANGE: "Number or range" }[takes] ?? "Value";
  byId("constraint-help").textContent = help;
  value.required = Boolean(takes);
  value.placeholder = example;
  value.value = group.value = "";
}

/** A list of pairs: a flag without its dashes, and its value. */
export class ConstraintList {
  pairs = [];
  #onChange;

  constructor(onChange = () => {}) {
    this.#onChange = onChange;
    fitToKind();
    kind.onchange = fitToKind;
    group.onchange = () => this.#add(group.value);
    byId("constraint-draw").onclick = () => draw("pattern", (smarts) => this.#add(smarts));
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#add(value.value.trim());
    };
  }

  show(pairs) {
    this.pairs = pairs;
    byId("constraints").replaceChildren(...pairs.map((pair) => this.#chip(pair)));
  }

  /** Adds a value that has been typed, in case the user has forgotten to. */
  addTyped() {
    if (value.value.trim()) form.requestSubmit();
  }

  #change(pairs) {
    this.show(pairs);
    this.#onChange();
  }

  #add(text) {
    const { repeats } = kind.selectedOptions[0].dataset;
    const others = this.pairs.filter(([name]) => repeats || name !== kind.value);
    value.value = group.value = "";
    this.#change([...others, [kind.value, text]]);
  }

  #chip(pair) {
    const [name, text] = pair;
    const option = optionOf(kind, name);
    const groupName = text && option?.dataset.takes === "SMARTS" && optionOf(group, text)?.text;
    const label = option?.text ?? name;
    const remove = element("button", { type: "button", ariaLabel: `Remove ${label} ${text}` }, "×");
    remove.onclick = () => this.#change(this.pairs.filter((other) => other !== pair));
    const shown = groupName ? element("b", {}, groupName) : text && element("code", {}, text);
    return element("li", { title: text }, element("span", {}, `${label} `, shown), remove);
  }
}
