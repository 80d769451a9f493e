/* The first terminal of a context that matches, as in regex/ordered/matcher.py. */
#ifndef DRAGONET_MATCHER_H
#define DRAGONET_MATCHER_H

#include "../engine.h"

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

typedef struct Matcher Matcher; /* a Python object, which threads may share */

extern PyTypeObject MatcherType;

/* The characters of a str or the bytes of a bytes, up to `end`. It borrows `object`. */
typedef struct {
    PyObject *object;
    const void *data;
    int width; /* of a character, in bytes: PyUnicode_READ(width, data, i) reads one */
    Py_ssize_t end;
} Text;

typedef struct {
    int32_t terminal; /* NONE if nothing matches */
    int32_t kind;     /* the keyword that the match spells, or else the terminal */
    Py_ssize_t end;
} FirstMatch;

int32_t pattern_count(const Matcher *matcher);

/* `end` is cut to the length. The wrong type of text is a TypeError. */
bool read_text(const Matcher *matcher, PyObject *object, Py_ssize_t end, Text *text);

/* It may call Python, and so let other threads run. 0 <= position <= text->end. */
bool first_match(Matcher *matcher, int32_t context, const Text *text, Py_ssize_t position,
                 FirstMatch *match);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
