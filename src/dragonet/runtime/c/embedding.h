/* How a host calls into a program that is a shared library. driver/embedding/native_calls.py states
 * the same layouts for Python, and the functions that C callers see are written over this too. */
#ifndef DRAGONET_EMBEDDING_H
#define DRAGONET_EMBEDDING_H

#include "dragonet.h"

/* Arrays cross as copies, in a table. A reference to one is its number there, from 1; nil is 0. */
struct array {
    word tag, length;
    void *items;  /* the host's memory */
    word changed; /* set if the call wrote other items there */
};

enum status { RETURNED, PANICKED, EXITED };
enum output { BUFFERED, FLUSHED, CAPTURED };

/* The arguments follow this in memory, a word each. The host starts all other fields at 0. */
struct call {
    word function; /* its place in `dragonet_exports` */
    word output;   /* what becomes of the text that it prints */
    struct array *arrays;
    word array_count;

    word status;
    word result; /* or the status of an exit */
    /* The table goes on with these: new arrays that the result or an argument reaches. */
    struct array *made;
    word made_count;
    const char *message, *position;
    word message_length;
    char *captured;
    size_t captured_length;
    char *message_copy;
};

/* Any thread may call, one at a time. Each gives the result, as its own type. */
word dragonet_call(struct call *call);
double dragonet_call_float(struct call *call);
/* Frees what a call has allocated for the host. */
void dragonet_release_call(struct call *call);

/* What the compiled program defines: an adapter for each exported function. It takes the arguments
 * and gives the result through the externs in embedding.c and transfer.c. */
extern int64_t (*const dragonet_exports[])(void);

/* What transfer.c defines. Both panic if memory is short; no array of the host has then changed. */
void dragonet_copy_in(const struct call *call);
void dragonet_copy_out(struct call *call);
/* The object of a number of the table, and the other way round. */
word *dragonet_array_at(word number);
word dragonet_hold_array(word *array);

#endif
