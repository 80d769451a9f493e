/* The routines that compiled code calls. They use stdio, to keep in order with what C prints. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "object.h"
#include "streams.h"

int64_t dragonet_print_char(int64_t c) {
    putc_unlocked((unsigned char)c, OUTPUT);
    return 0;
}

int64_t dragonet_print_num(int64_t n) {
    char digits[20];
    size_t count = 0;
    word magnitude = n < 0 ? -(word)n : (word)n;
    do {
        digits[count++] = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude);
    if (n < 0)
        dragonet_print_char('-');
    while (count)
        dragonet_print_char(digits[--count]);
    return dragonet_print_char('\n');
}

int64_t dragonet_flush(void) {
    fflush(OUTPUT);
    return 0;
}

int64_t dragonet_read_char(void) {
    int c = getc_unlocked(stdin);
    return c == EOF ? -1 : c;
}

/* Skips white space, then takes a sign and digits. Without digits the result is 0. */
int64_t dragonet_read_num(void) {
    int c;
    do
        c = getc_unlocked(stdin);
    while (c == ' ' || ('\t' <= c && c <= '\r'));
    bool negative = c == '-';
    if (c == '-' || c == '+')
        c = getc_unlocked(stdin);
    word magnitude = 0;
    for (; '0' <= c && c <= '9'; c = getc_unlocked(stdin))
        magnitude = magnitude * 10 + (word)(c - '0');
    ungetc(c, stdin);
    return (int64_t)(negative ? -magnitude : magnitude);
}

static word byte_count(const word *bytes) {
    return bytes ? array_length(bytes[-1]) : 0;
}

static bool holds_range(const word *bytes, word start, word count) {
    return start <= byte_count(bytes) && count <= byte_count(bytes) - start;
}

int64_t dragonet_print_bytes(const word *bytes) {
    if (bytes)
        fwrite(bytes, 1, byte_count(bytes), OUTPUT);
    return 0;
}

int64_t dragonet_compare_bytes(const word *a, const word *b) {
    word m = byte_count(a), n = byte_count(b);
    int order = m && n ? memcmp(a, b, m < n ? m : n) : 0;
    return order ? (order > 0) - (order < 0) : (m > n) - (m < n);
}

int64_t dragonet_copy_bytes(word *to, word at, const word *from, word start, word count) {
    if (count && holds_range(to, at, count) && holds_range(from, start, count))
        memmove((char *)to + at, (const char *)from + start, count);
    return 0;
}

int64_t dragonet_fill_words(word *to, word at, word value, word count) {
    if (value == 0 || value == ~(word)0) {
        memset(to + at, (unsigned char)value, count * sizeof(word));
        return 0;
    }
    word i = 0;
    /* Four at a time, which a C compiler turns into vector stores. */
    for (to += at; i + 4 <= count; i += 4)
        to[i] = to[i + 1] = to[i + 2] = to[i + 3] = value;
    for (; i < count; i++)
        to[i] = value;
    return 0;
}

int64_t dragonet_copy_words(word *to, word at, const word *from, word start, word count) {
    if (to == from && at > start) {
        for (word i = 0; i < count; i++) /* the loop reads what it has just written */
            to[at + i] = from[start + i];
    } else {
        memmove(to + at, from + start, count * sizeof(word));
    }
    return 0;
}
