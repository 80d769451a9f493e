#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

static void insertion_sort(Ints *a, Int low, Int high) {
    for (Int i = low + 1; i <= high; i++) {
        Int item = AT(a, i), j = i - 1;
        for (; j >= low && AT(a, j) > item; j--)
            AT(a, j + 1) = AT(a, j);
        AT(a, j + 1) = item;
    }
}

static void quicksort(Ints *a, Int low, Int high) {
    if (high - low < 12) {
        insertion_sort(a, low, high);
        return;
    }
    Int i = low, j = high, pivot = AT(a, (low + high) / 2);
    while (i <= j) {
        while (AT(a, i) < pivot) i++;
        while (AT(a, j) > pivot) j--;
        if (i <= j) {
            Int item = AT(a, i);
            AT(a, i) = AT(a, j);
            AT(a, j) = item;
            i++;
            j--;
        }
    }
    quicksort(a, low, j);
    quicksort(a, i, high);
}

int main(void) {
    Int rounds = read_num();
    Int n = read_num(), seed = 1;
    Ints *a = new_ints(n);
    for (Int round = 0; round < rounds; round++) {
        for (Int i = 0; i < n; i++)
            AT(a, i) = seed = next_random(seed);
        quicksort(a, 0, n - 1);
        print_num(AT(a, 0) + AT(a, n / 2) + AT(a, n - 1));
    }
    return 0;
}
