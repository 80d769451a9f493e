/* Lark's `Indenter`, with its exceptions. The tokens that it adds take the positions of the
 * newline, and their text is the newline's last line. */
#include "lalr.h"

static Py_ssize_t present_level(const Indenter *indenter)
{
    return indenter->levels.count ? TOP(indenter->levels) : 0;
}

static Fed feed_added(Driver *driver, int32_t terminal, const SemanticValue *beside,
                      Py_ssize_t text_start)
{
    SemanticValue token = lexeme(terminal, beside->start, beside->end);
    token.text_start = text_start;
    return feed_value(driver, &token, NONE);
}

static Fed feed_newline(Indenter *indenter, Driver *driver, const LexerState *state)
{
    const SemanticValue *newline = &state->last;
    Fed fed = feed_value(driver, newline, NONE);
    if (fed != FED_SHIFTED)
        return fed;
    Py_ssize_t level = 0, start = newline->end.offset;
    for (Py_UCS4 character; start > newline->start.offset; start--) {
        if ((character = PyUnicode_READ(state->text.width, state->text.data, start - 1)) == '\n')
            break;
        level += character == ' ' ? 1 : character == '\t' ? indenter->tab_length : 0;
    }
    if (start == newline->start.offset) {
        PyErr_Format(PyExc_IndexError, "the Indenter's newline token at line %zd has no line break",
                     newline->start.line);
        return FED_ERROR;
    }
    if (level > present_level(indenter))
        return APPEND(indenter->levels, level)
            ? feed_added(driver, indenter->indent, newline, start) : FED_ERROR;
    while (fed == FED_SHIFTED && level < present_level(indenter)) {
        indenter->levels.count--;
        fed = feed_added(driver, indenter->dedent, newline, start);
    }
    if (fed != FED_SHIFTED || level == present_level(indenter))
        return fed;
    raise_from_lark("lark.indenter", "DedentError",
                    PyUnicode_FromFormat("Unexpected dedent to column %zd. Expected dedent to %zd",
                                         level, present_level(indenter)));
    return FED_ERROR;
}

Fed feed_indented(Indenter *indenter, Driver *driver, const LexerState *state)
{
    if (state->last.form != LEXEME)
        return require(false, "callbacks") - 1;
    int role = indenter->roles[state->last.number];
    Fed fed = !(role & IS_NEWLINE) ? feed_value(driver, &state->last, NONE)
        : indenter->open_brackets  ? FED_SHIFTED
                                   : feed_newline(indenter, driver, state);
    indenter->open_brackets += role & OPENS ? 1 : role & CLOSES ? -1 : 0;
    if (fed != FED_SHIFTED || indenter->open_brackets >= 0)
        return fed;
    PyErr_Format(PyExc_AssertionError, "the Indenter met a bracket at line %zd that closes none",
                 state->last.start.line);
    return FED_ERROR;
}

Fed feed_last_dedents(Indenter *indenter, Driver *driver, const LexerState *state)
{
    Fed fed = FED_SHIFTED;
    for (; fed == FED_SHIFTED && indenter->levels.count; indenter->levels.count--)
        fed = feed_added(driver, indenter->dedent, &state->last, state->last.end.offset);
    return fed;
}
