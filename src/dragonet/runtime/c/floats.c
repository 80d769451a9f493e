/* Floats as text, in the way of Python's `repr` and `float`, whatever the locale. */
#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "heap.h"
#include "streams.h"

enum { LEAST_FIXED = -4, MOST_FIXED = 15 }; /* the powers of ten that are written out */

struct decimal {
    word digits;
    int exponent; /* of the last digit */
};

static double value_of(struct decimal decimal) {
    char text[48];
    snprintf(text, sizeof text, "%" PRIu64 "e%d", decimal.digits, decimal.exponent);
    return strtod(text, NULL);
}

static struct decimal rounded(double number, int count) {
    char text[48], *c = text;
    snprintf(text, sizeof text, "%.*e", count - 1, number);
    word digits = 0;
    for (; *c != 'e'; c++)
        if (isdigit((unsigned char)*c))
            digits = 10 * digits + (word)(*c - '0');
    return (struct decimal){digits, atoi(c + 1) - count + 1};
}

/* If fewer than DBL_DIG digits are enough for a normal number, rounding to DBL_DIG finds them. */
static struct decimal shortest(double number) {
    for (int count = number < DBL_MIN ? 1 : DBL_DIG;; count++) {
        struct decimal decimal = rounded(number, count);
        double back = value_of(decimal);
        if (back < number) { /* above a power of two, floats lie twice as far apart as below */
            decimal.digits++;
            back = value_of(decimal);
        }
        if (back == number || count == DBL_DECIMAL_DIG)
            return decimal;
    }
}

int64_t dragonet_print_float(double number) {
    if (signbit(number) && !isnan(number)) {
        putc('-', OUTPUT);
        number = -number;
    }
    if (!isfinite(number) || number == 0) {
        fputs(isnan(number) ? "nan" : number ? "inf" : "0.0", OUTPUT);
        return 0;
    }
    struct decimal decimal = shortest(number);
    for (; decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    char digits[24];
    int count = snprintf(digits, sizeof digits, "%" PRIu64, decimal.digits);
    int power = count + decimal.exponent - 1;
    const char *zeros = "000000000000000";
    if (power < LEAST_FIXED || power > MOST_FIXED)
        fprintf(OUTPUT, "%c%s%se%+03d", digits[0], count > 1 ? "." : "", digits + 1, power);
    else if (power < 0)
        fprintf(OUTPUT, "0.%.*s%s", -power - 1, zeros, digits);
    else if (decimal.exponent >= 0)
        fprintf(OUTPUT, "%s%.*s.0", digits, decimal.exponent, zeros);
    else
        fprintf(OUTPUT, "%.*s.%s", power + 1, digits, digits + power + 1);
    return 0;
}

double dragonet_read_float(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), own = uselocale(plain);
    char *text = NULL, *end;
    size_t length;
    FILE *taken = open_memstream(&text, &length);
    bool is_hexadecimal = false;
    int c;
    do
        c = getc_unlocked(stdin);
    while (isspace(c));
    for (; taken && (isalnum(c) || c == '+' || c == '-' || c == '.'); c = getc_unlocked(stdin)) {
        is_hexadecimal |= tolower(c) == 'x';
        putc(c, taken);
    }
    ungetc(c, stdin);
    bool is_whole = taken && !(ferror(taken) | fclose(taken)) && text;
    double number = is_whole ? strtod(text, &end) : 0;
    if (is_whole && (*end || is_hexadecimal))
        number = 0;
    free(text);
    uselocale(own);
    freelocale(plain);
    if (!is_whole)
        dragonet_out_of_memory(NULL);
    return number;
}
