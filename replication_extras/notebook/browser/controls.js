// Puts a live figure in the place of its still picture. A figure is an object with these parts:
//
//   state     What the reader has chosen. It starts as the state that the still picture shows.
//   sliders   For keys of the state, a label, the values to choose from, and how to say one.
//             Its function `also`, if there is one, changes more of the state when it moves.
//   buttons   For each label, a function that changes the state.
//   drag      If there is one, it changes the state for a pointer at x on a panel of some width.
//   compute   From the state to the numbers.
//   draw      From the numbers and the state to a panel.
//   say       From the same to a sentence, which a screen reader also announces.

import { MARGIN, picture } from "./drawing.js";

function add(parent, name, properties) {
  return parent.appendChild(Object.assign(document.createElement(name), properties));
}

/** Adds a slider, and returns the function that moves it to the state's value. */
function addSlider(parent, { label, values, say = String }, choose) {
  const row = add(parent, "label", { textContent: `${label} ` });
  const shown = add(row, "b", { ariaHidden: true });
  const slider = add(row, "input", { type: "range", max: values.length - 1, ariaLabel: label });
  slider.addEventListener("input", () => choose(values[slider.value]));
  return (value) => {
    slider.value = values.indexOf(value);
    shown.textContent = slider.ariaValueText = say(value);
  };
}

function start(element, figure) {
  const state = structuredClone(figure.state);
  const parts = document.createDocumentFragment();
  add(parts, "p", { className: "live-hint", textContent: element.dataset.hint });
  const controls = add(parts, "div", { className: "live-controls" });
  const stage = add(parts, "div", { className: "live-stage", role: "img" });
  const sentence = add(parts, "p", { className: "live-sentence", role: "status" });
  stage.ariaLabel = element.querySelector("img").alt;

  const sliders = Object.entries(figure.sliders).map(([key, slider]) => {
    const move = addSlider(controls, slider, (value) => {
      state[key] = value;
      slider.also?.(state);
      update();
    });
    return () => move(state[key]);
  });
  const buttons = add(controls, "div");
  for (const [label, press] of Object.entries(figure.buttons)) {
    add(buttons, "button", { type: "button", textContent: label }).addEventListener("click", () => {
      press(state);
      update();
    });
  }
  for (const control of controls.querySelectorAll("input, button")) {
    control.dataset.lmSuppressShortcuts = ""; // or JupyterLab takes the keys for itself
  }
  if (figure.drag) {
    stage.classList.add("live-drag");
    stage.addEventListener("pointerdown", (event) => {
      stage.setPointerCapture(event.pointerId);
      drag(event);
    });
    stage.addEventListener("pointermove", drag);
  }

  function drag(event) {
    if (!stage.hasPointerCapture(event.pointerId)) return;
    const { left, width } = stage.getBoundingClientRect();
    figure.drag(state, event.clientX - left - MARGIN, width - 2 * MARGIN);
    update();
  }

  function redraw() {
    const panel = figure.draw(element.numbers, state);
    if (stage.clientWidth) stage.innerHTML = picture(panel, stage.clientWidth);
  }

  function update() {
    element.numbers = figure.compute(state); // kept on the element, where the tests read them
    sentence.textContent = figure.say(element.numbers, state);
    for (const move of sliders) move();
    redraw();
  }

  update(); // if this fails, the still picture stays
  element.querySelector(".live-still").replaceWith(parts);
  redraw();
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(stage);
}

/** Starts every figure of this name that is not running yet. A notebook may hold several. */
export function run(name, figure) {
  for (const element of document.querySelectorAll(`.live[data-name="${name}"]`)) {
    if (!element.numbers) start(element, figure);
  }
}
