// The roots, from-space and to-space at one step of a collection, with a row for each word.
// heap.py describes the data.

import { svg } from "./dom.js";

const ROW = 22;
const TOP = 40;
const COLUMN = 190;
const LEFT = { roots: 4, from: 284, to: 584 };
const PICTURE_WIDTH = 890;
const ROW_CHARACTERS = 22;
const LONGEST_VALUE = 14;

const rowTop = (row) => TOP + row * ROW;
const rowMiddle = (row) => rowTop(row) + ROW / 2;
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

export function heapPicture({ frames, objects, steps }, spaceWords, now) {
  const arrows = [];
  const isCopied = (object) => object.copied <= now;
  const { scan, free } = steps[now];
  const rootRows = frames.reduce((rows, frame) => rows + 1 + frame.roots.length, 0);
  const height = rowTop(Math.max(spaceWords, rootRows) + 1);
  const parts = [
    svg("text.title", { x: LEFT.roots, y: TOP - 14 }, "Roots"),
    spaceArea("from", "From-space"),
    spaceArea("to", "To-space"),
    frameBoxes(),
    objects.map(original),
    objects.filter(isCopied).map(copy),
    scan === free ? marker("scan, free", scan) : [marker("scan", scan), marker("free", free)],
  ];
  const viewBox = `0 0 ${PICTURE_WIDTH} ${height}`;
  return svg("svg.heap", { viewBox, role: "img", "aria-label": "The heap" }, parts, arrows);

  function spaceArea(space, title) {
    return [
      svg(`text.title.${space}`, { x: LEFT[space], y: TOP - 14 }, title),
      svg("rect.space", { x: LEFT[space], y: TOP, width: COLUMN, height: spaceWords * ROW, rx: 4 }),
    ];
  }

  function frameBoxes() {
    let row = 0;
    return frames.map(({ function: name, roots }) => {
      const start = row;
      row += 1 + roots.length;
      const words = roots.map((root, number) => word("roots", start + 1 + number, root));
      return svg("g.object.roots", outline("roots", start, roots.length, name), words);
    });
  }

  /** An object in from-space. Once it is copied, only its forwarding address matters. */
  function original(object) {
    const { type, from, fields, line } = object;
    const isMoved = isCopied(object);
    const isGarbage = !isMoved && now === steps.length - 1;
    const state = isMoved ? "moved" : isGarbage ? "garbage" : "";
    const remark = isMoved ? `moved to ${object.to}` : state;
    const words = fields.map((field, number) =>
      word("from", from + 1 + number, { ...field, updated: undefined }, !state),
    );
    if (object.copied === now) arrow("forwarding.current", "from", from, "to", object.to);
    const box = outline("from", from, fields.length, `${from} ${type}`, remark);
    return svg(`g.object.from.${state}`, { "data-line": line || undefined }, box, words);
  }

  function copy({ type, to, fields, line }) {
    const words = fields.map((field, number) => word("to", to + 1 + number, field));
    const box = outline("to", to, fields.length, `${to} ${type}`);
    return svg("g.object.to", { "data-line": line || undefined }, box, words);
  }

  function outline(space, row, size, title, remark = "") {
    const [x, y] = [LEFT[space], rowTop(row)];
    return [
      svg("rect.body", { x, y, width: COLUMN, height: (1 + size) * ROW, rx: 4 }),
      svg("rect.header", { x: x + 1, y: y + 1, width: COLUMN - 2, height: ROW - 1, rx: 3 }),
      texts(space, row, title, remark, "remark", "label"),
    ];
  }

  function texts(space, row, name, value, valueStyle, nameStyle) {
    const y = rowMiddle(row) + 4;
    const right = shortened(value, LONGEST_VALUE);
    const left = shortened(name, ROW_CHARACTERS - 1 - right.length);
    return [
      svg(`text.${nameStyle}`, { x: LEFT[space] + 8, y }, left),
      right && svg(`text.value.${valueStyle}`, { x: LEFT[space] + COLUMN - 8, y }, right),
    ];
  }

  /** A root or a field. */
  function word(space, row, { name, text, target, updated }, hasArrow = true) {
    if (target === undefined) return texts(space, row, name, text, "", "name");
    const goal = updated <= now ? "to" : "from";
    const address = objects[target][goal];
    const isCurrent = updated === now;
    // An arrow from a root to to-space would cross from-space, so its colour must tell.
    if (hasArrow && !(space === "roots" && goal === "to")) {
      arrow(isCurrent ? `${goal}.current` : goal, space, row, goal, address);
    }
    const band = { x: LEFT[space] + 1, y: rowTop(row), width: COLUMN - 2, height: ROW - 1 };
    return [
      isCurrent && svg("rect.updated", band),
      texts(space, row, name, `${goal} ${address}`, goal, "name"),
    ];
  }

  /** Arrows within a space bow out on its outer side; the others cross the gap between columns. */
  function arrow(style, space, row, goal, goalRow) {
    const isWithin = space === goal;
    const leavesRight = isWithin ? space === "to" : LEFT[goal] > LEFT[space];
    const entersRight = isWithin ? leavesRight : !leavesRight;
    const [x1, y1] = [LEFT[space] + COLUMN * leavesRight, rowMiddle(row)];
    const [x2, y2] = [LEFT[goal] + COLUMN * entersRight, rowMiddle(goalRow)];
    const reach = isWithin ? Math.min(56, 20 + Math.abs(y2 - y1) / 5) : 50;
    const [out, back] = [leavesRight ? 1 : -1, entersRight ? 1 : -1];
    const curve = `M${x1} ${y1}C${x1 + out * reach} ${y1} ${x2 + back * reach} ${y2} ${x2} ${y2}`;
    const head = `m${6 * back} -4l${-6 * back} 4l${6 * back} 4`;
    arrows.push(svg(`path.arrow.${style}`, { d: curve + head }));
  }

  function marker(name, row) {
    const [x, y] = [LEFT.to, rowTop(row)];
    const label = svg("text.value", { x: PICTURE_WIDTH - 4, y: y - 5 }, name);
    return svg("g.marker", svg("path", { d: `M${x} ${y}H${PICTURE_WIDTH - 4}` }), label);
  }
}
