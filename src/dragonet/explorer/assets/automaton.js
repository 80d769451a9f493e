// Runs a finite automaton on a string, as views/regex.py does. A DFA is an NFA without choices.

const [EDGE, LINE_END, WORD, OTHER] = [0, 1, 2, 3]; // the kinds of character in regex/syntax/anchors.py

/**
 * The active states, and the edges that led to them, at the start and after each character.
 * `sets` are the sets of characters that moves name, and `word` is the set `\w`.
 */
export function runAutomaton(automaton, characters, { sets, word }) {
  const points = characters.map((character) => character.codePointAt(0));
  const contextAt = (at) => 1 << (4 * kindOf(points[at - 1], word) + kindOf(points[at], word));
  const run = [closure(automaton, [0], [], contextAt(0))];
  points.forEach((point, at) => {
    const edges = run[at].states.flatMap((tail) =>
      automaton.moves[tail]
        .filter(([set]) => includes(sets[set], point))
        .map(([, head]) => [tail, head]),
    );
    const kernel = edges.map(([, head]) => head);
    run.push(closure(automaton, kernel, edges, contextAt(at + 1)));
  });
  return run;
}

/** Follows ε moves, and the anchors that hold in `context`. */
function closure({ empty, anchors }, kernel, edges, context) {
  const states = new Set(kernel);
  for (const tail of states) {
    const [contexts, anchored] = anchors?.[tail] ?? [0];
    for (const head of contexts & context ? [anchored] : (empty?.[tail] ?? [])) {
      states.add(head);
      edges.push([tail, head]);
    }
  }
  return { states: [...states].sort((a, b) => a - b), edges };
}

function kindOf(point, word) {
  if (point === undefined) return EDGE;
  if (point === "\n".codePointAt(0)) return LINE_END;
  return includes(word, point) ? WORD : OTHER;
}

function includes(ranges, point) {
  return ranges.some(([first, last]) => first <= point && point <= last);
}
