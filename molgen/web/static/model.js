// A ball-and-stick model on a canvas. It turns by itself until the user turns it.
// The axes are right-handed: x to the right, y upwards and z towards the viewer.

const COLOURS = {
  H: "#e4e7eb",
  C: "#555d66",
  N: "#3060e0",
  O: "#e0362c",
  F: "#7cc850",
  Cl: "#2fae3e",
  Br: "#a2352b",
  I: "#8a2aa0",
  S: "#e2bd1f",
  P: "#f08519",
  B: "#f0a0a0",
  Si: "#d2ac80",
};
const OTHER_COLOUR = "#c080b0";
// In ångströms.
const HYDROGEN_RADIUS = 0.24,
  RADIUS = 0.37,
  BOND_WIDTH = 0.16,
  BOND_SPACING = 0.17;
const RADIANS_PER_MS = 0.0006,
  RADIANS_PER_PIXEL = 0.01,
  RADIANS_PER_KEY = 0.15;
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class ModelView {
  #canvas;
  #model = null;
  #points = [];
  #frame;

  constructor(canvas) {
    this.#canvas = canvas;
    canvas.onpointerdown = (down) => {
      let last = down;
      canvas.setPointerCapture(down.pointerId);
      cancelAnimationFrame(this.#frame);
      canvas.onpointermove = (move) => {
        const [dx, dy] = [move.clientX - last.clientX, move.clientY - last.clientY];
        this.#turn(dx * RADIANS_PER_PIXEL, dy * RADIANS_PER_PIXEL);
        last = move;
      };
    };
    canvas.onlostpointercapture = () => (canvas.onpointermove = null);
    canvas.onkeydown = (event) => {
      if (!Object.hasOwn(KEYS, event.key)) return;
      event.preventDefault();
      cancelAnimationFrame(this.#frame);
      this.#turn(...KEYS[event.key].map((sign) => sign * RADIANS_PER_KEY));
    };
    new ResizeObserver(() => this.#paint()).observe(canvas);
  }

  /** `model` has elements, coordinates about the origin, and bonds. With null it is blank. */
  show(model) {
    cancelAnimationFrame(this.#frame);
    this.#model = model;
    this.#points = model?.coordinates ?? [];
    this.#paint();
    if (!model || matchMedia("(prefers-reduced-motion)").matches) return;
    let before;
    const spin = (now) => {
      this.#turn((now - (before ?? now)) * RADIANS_PER_MS, 0);
      before = now;
      this.#frame = requestAnimationFrame(spin);
    };
    this.#frame = requestAnimationFrame(spin);
  }

  /** The near side goes to the right by one angle, and down by the other. */
  #turn(right, down) {
    const rotated = (a, b, angle) => [
      a * Math.cos(angle) + b * Math.sin(angle),
      b * Math.cos(angle) - a * Math.sin(angle),
    ];
    this.#points = this.#points.map(([x, y, z]) => {
      [x, z] = rotated(x, z, right);
      [z, y] = rotated(z, y, down);
      return [x, y, z];
    });
    this.#paint();
  }

  #paint() {
    const canvas = this.#canvas;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    if (!this.#model) return;
    const { elements, bonds } = this.#model;
    const reach = Math.max(2, ...this.#points.map((point) => Math.hypot(...point))) + 2 * RADIUS;
    const scale = Math.min(canvas.width, canvas.height) / (2 * reach);
    const pen = canvas.getContext("2d");
    pen.setTransform(scale, 0, 0, -scale, canvas.width / 2, canvas.height / 2);
    const atoms = this.#points.map((point, index) => ({
      point,
      radius: elements[index] === "H" ? HYDROGEN_RADIUS : RADIUS,
      colour: COLOURS[elements[index]] ?? OTHER_COLOUR,
    }));
    const shapes = [
      ...atoms.map((atom) => ({ depth: atom.point[2], paint: () => paintBall(pen, atom) })),
      ...bonds.map(([a, b, order]) => ({
        depth: (atoms[a].point[2] + atoms[b].point[2]) / 2,
        paint: () => paintSticks(pen, atoms[a], atoms[b], order),
      })),
    ];
    for (const shape of shapes.sort((one, other) => one.depth - other.depth)) shape.paint();
  }
}

function paintBall(pen, { point: [x, y], radius, colour }) {
  const shine = pen.createRadialGradient(x - radius / 3, y + radius / 3, 0, x, y, radius);
  shine.addColorStop(0, "white");
  shine.addColorStop(0.7, colour);
  Object.assign(pen, { fillStyle: shine, strokeStyle: "#0006", lineWidth: 0.02 });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/** They run from the surface of one ball to that of the other. */
function paintSticks(pen, from, to, order) {
  const along = to.point.map((value, axis) => value - from.point[axis]);
  const [length, seen] = [Math.hypot(...along), Math.hypot(along[0], along[1]) || 1];
  const at = (distance, offset) => [
    from.point[0] + (along[0] * distance) / length - (along[1] * offset) / seen,
    from.point[1] + (along[1] * distance) / length + (along[0] * offset) / seen,
  ];
  const width = order > 1 ? BOND_WIDTH / 1.6 : BOND_WIDTH;
  Object.assign(pen, { strokeStyle: "#9aa3ad", lineWidth: width, lineCap: "round" });
  pen.beginPath();
  for (let stick = 0; stick < order; stick++) {
    const offset = (stick - (order - 1) / 2) * BOND_SPACING;
    pen.moveTo(...at(from.radius, offset));
    pen.lineTo(...at(length - to.radius, offset));
  }
  pen.stroke();
}
