"""Inputs that several tests explore, and the data of a page."""

import json
import re

EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
PREDICTIVE = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n"
DANGLING_ELSE = "S -> if c then S | if c then S else S | x\n"

LISTS = """\
struct Node { item: int, next: &Node }

fn push(list: &Node, item: int) -> &Node {
  let node: &Node = new Node;
  node.item = item;
  node.next = list;
  return node;
}

fn main() -> int {
  let kept: &Node, scrap: &Node, i: int;
  while i < 4 {
    kept = push(kept, i);
    scrap = push(kept, 6 * 7);
    i = i + 1;
  }
  return scrap.item;
}
"""


def data_of(path):
    text = path.read_text(encoding="utf-8")
    return json.loads(re.search(r'type="application/json">(.*?)</script>', text)[1])


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def texts(page, selector):
    return page.locator(selector).all_text_contents()
