/* A lazy DFA over the ordered NFA of regex/ordered/nfa.py. It never calls Python. */
#ifndef DRAGONET_DFA_H
#define DRAGONET_DFA_H

#include "matcher.h"

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

enum { PAGE_LENGTH = 256, PAGE_COUNT = 0x110000 / PAGE_LENGTH, MAX_LOOK_DEPTH = 8 };

typedef struct {
    enum { NFA_FAIL, NFA_MATCH, NFA_CHARACTER, NFA_SPLIT, NFA_TEST } operator;
    int32_t operand, first, second;
} NfaNode;

/* Where a run begins. The state is made when it is first needed, and again after `clear_dfa`. */
typedef struct {
    Ints nodes;
    bool is_whole;
    int32_t state;
    uint64_t generation;
} DfaStart;

typedef struct {
    DfaStart start;
    int32_t behind, only_set;
} Look;

/* A transition that depends on a look-around. Each outcome is a cell, like those of a row. */
typedef struct {
    int32_t look, outcomes[2];
} Decision;

typedef struct {
    VECTOR(NfaNode) nodes;
    VECTOR(Look) looks;

    /* A class is the characters that are in the same sets. It has a column in each row. */
    int32_t class_size; /* in bytes, with a bit for each set */
    VECTOR(uint8_t) members;
    int32_t latin[PAGE_LENGTH], *pages[PAGE_COUNT]; /* the column of each character */

    /* The cache. A state is the offset of its row. A cell is a state, 0 while it is unknown, or
     * the complement of the index of a decision. */
    uint64_t generation;
    int32_t row_size;
    Ints rows, keys;
    Ints buckets; /* a hash table of states, with linear probing */
    VECTOR(Decision) decisions;

    /* For the state that is being made. */
    Ints key, stack;
    uint64_t *visits, visit; /* by node, the last search that reached it */

    int32_t missing_page;
} Dfa;

typedef enum {
    DFA_DONE,
    DFA_NEEDS_PAGE, /* Add `missing_page`, and run again. */
    DFA_FULL,       /* Clear it. */
    DFA_FAILED,     /* with an exception */
} DfaStatus;

bool init_dfa(Dfa *dfa, const Ints *nodes, const Ints *looks, int32_t terminals, int32_t class_size);
void clear_dfa(Dfa *dfa);
void free_dfa(Dfa *dfa);
bool add_page(Dfa *dfa, int32_t page, const Ints *starts, const uint8_t *members);

/* It sets the terminal and the end of `match`. */
DfaStatus run_ordered(Dfa *dfa, DfaStart *start, const Text *text, Py_ssize_t position,
                      FirstMatch *match);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
