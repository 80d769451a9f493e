// Makes elements. A string is always put in as text, and never as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** `html("p.note", { title }, ...children)`. The attributes may be left out. */
export function html(selector, ...contents) {
  const [tag, ...classes] = selector.split(".");
  return furnish(document.createElement(tag), classes, contents);
}

export function svg(selector, ...contents) {
  const [tag, ...classes] = selector.split(".");
  return furnish(document.createElementNS(SVG_NAMESPACE, tag), classes, contents);
}

function furnish(element, classes, contents) {
  element.classList.add(...classes.filter(Boolean));
  if (contents[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(contents.shift())) {
      if (typeof value === "function") element.addEventListener(name, value);
      else if (value !== undefined) element.setAttribute(name, value);
    }
  }
  return fill(element, contents);
}

/** Replaces the children. Lists are flattened, and whatever is false or absent is left out. */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

/** An element from the SVG that the generator wrote, in which all text is escaped. */
export function parseSvg(text) {
  return document.adoptNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
}

/** A drawing by Graphviz, which graph.css colours. */
export function parseGraph(text, label) {
  const graph = Object.assign(parseSvg(text), { role: "img", ariaLabel: label });
  graph.classList.add("graph");
  return graph;
}

/** Gives the class to these elements, and takes it from all others within `root`. */
export function markOnly(root, name, elements) {
  for (const old of root.querySelectorAll(`.${name}`)) old.classList.remove(name);
  for (const element of elements) element?.classList.add(name);
}

export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
