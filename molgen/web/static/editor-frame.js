// Starts Ketcher, which ipyketcher ships as a notebook widget. It sets window.ketcher when ready.

import widget from "/internal/ketcher/widget.js";

// The widget takes its settings from a notebook's model, and nothing here changes them.
const settings = { initial_molecule: "", return_formats: [], height: "100vh" };
const model = { get: (name) => settings[name], set() {}, save_changes() {}, on() {}, off() {} };
widget.render({ el: document.getElementById("root"), model });
