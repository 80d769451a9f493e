/* Made by Dragonet. Edits are lost when the library is built again.
 *
 * An array is a pointer and a count of items. It is copied in, and what the function stores into it
 * is copied back. An array that is returned belongs to the caller, who gives it to free(). A zero
 * byte follows its items. Any thread may call; calls into this library take turns. */
#ifndef DRAGONET_${prefix}_H
#define DRAGONET_${prefix}_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

$functions

#ifndef DRAGONET_PANIC_DEFINED
#define DRAGONET_PANIC_DEFINED
struct dragonet_panic {
    const char *message;  /* such as "division by zero" */
    const char *position; /* such as "sort.cb:12:9"; empty if none is known */
    int64_t status;       /* what the program gave to exit, if the message is "exit" */
};
#endif

/* A function that panics returns 0 or NULL, and changes no array. This gives the panic of this
 * thread's last call, or NULL if it returned. The panic is valid until the thread's next call. */
const struct dragonet_panic *${prefix}_last_panic(void);

#ifdef __cplusplus
}
#endif

#endif
