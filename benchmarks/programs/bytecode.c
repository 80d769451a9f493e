#include "twin.h"

typedef struct Code { Ints *words; Int size; } Code;

static void emit(Code *code, Int op, Int operand) {
    AT(P(code)->words, code->size) = op;
    AT(code->words, code->size + 1) = operand;
    code->size += 2;
}

static Int execute(Ints *code, Ints *variables) {
    Ints *stack = new_ints(16);
    for (Int top = 0, pc = 0;;) {
        Int op = AT(code, pc), operand = AT(code, pc + 1);
        pc += 2;
        switch (op) {
        case 0: AT(stack, top++) = operand; break;
        case 1: AT(stack, top++) = AT(variables, operand); break;
        case 2: AT(variables, operand) = AT(stack, --top); break;
        case 3: top--; AT(stack, top - 1) += AT(stack, top); break;
        case 4: top--; AT(stack, top - 1) *= AT(stack, top); break;
        case 5: top--; AT(stack, top - 1) /= D(AT(stack, top)); break;
        case 6: top -= 2; if (AT(stack, top) < AT(stack, top + 1)) pc = operand; break;
        default: MANUALLY(free(stack)); return AT(variables, 1);
        }
    }
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    Code *code = NEW(Code);
    *code = (Code){new_ints(64), 0};
    emit(code, 1, 0); emit(code, 1, 0); emit(code, 4, 0); emit(code, 0, 7); emit(code, 5, 0);
    emit(code, 1, 1); emit(code, 3, 0); emit(code, 2, 1);
    emit(code, 1, 0); emit(code, 0, 1); emit(code, 3, 0); emit(code, 2, 0);
    emit(code, 1, 0); emit(code, 1, 2); emit(code, 6, 0); emit(code, 7, 0);
    for (Int round = 0; round < rounds; round++) {
        Ints *variables = new_ints(3);
        AT(variables, 2) = n + round;
        print_num(execute(code->words, variables));
        MANUALLY(free(variables));
    }
    return 0;
}
