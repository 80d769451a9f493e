"""A warning for externs that name a function of the C library which returns a 32-bit `int`.

An extern's result is read as 64 bits, and most calling conventions leave the upper 32 undefined.
"""

from collections.abc import Iterator

from dragonet.lir.types import INT, INT32, Signature, Type
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.source import Span

# Of ISO C, and the best known of POSIX.
_RETURN_INT = {
    "ctype.h": "isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct "
    "isspace isupper isxdigit toascii tolower toupper",
    "fcntl.h": "creat fcntl open openat",
    "math.h": "ilogb",
    "poll.h": "poll",
    "sched.h": "sched_yield",
    "signal.h": "kill raise sigaction",
    "stdio.h": "dprintf fclose feof ferror fflush fgetc fgetpos fileno fprintf fputc fputs fscanf "
    "fseek fsetpos getc getc_unlocked getchar getchar_unlocked pclose printf putc putc_unlocked "
    "putchar putchar_unlocked puts remove rename scanf setvbuf snprintf sprintf sscanf ungetc "
    "vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf",
    "stdlib.h": "abs at_quick_exit atexit atoi mblen mbtowc mkstemp posix_memalign putenv rand "
    "rand_r setenv system unsetenv wctomb",
    "string.h": "memcmp strcmp strcoll strncmp",
    "strings.h": "bcmp ffs strcasecmp strncasecmp",
    "sys/socket.h": "accept bind connect listen shutdown socket",
    "sys/stat.h": "chmod fstat lstat mkdir mkfifo stat",
    "sys/time.h": "gettimeofday",
    "sys/wait.h": "wait waitpid",
    "time.h": "clock_gettime nanosleep timespec_get",
    "unistd.h": "access chdir chown close dup dup2 execl execlp execv execve execvp fork fsync "
    "ftruncate gethostname getopt getpagesize getpgid getpgrp getpid getppid getsid isatty link "
    "nice pause pipe rmdir setsid symlink truncate unlink usleep",
    "wchar.h": "wcscmp wcsncmp wctob wcwidth wmemcmp wprintf",
    "wctype.h": "iswalnum iswalpha iswdigit iswlower iswpunct iswspace iswupper",
}
_HEADERS = {name: header for header, names in _RETURN_INT.items() for name in names.split()}
_IN_THE_RUNTIME = {"getchar": "read_char", "putchar": "print_char"}


def narrow_result(
    name: str, signature: Type, span: Span | None, in_lir: bool = False
) -> Iterator[Diagnostic]:
    """The warning for an extern, if it needs one."""
    if name not in _HEADERS or not isinstance(signature, Signature) or signature.result is not INT:
        return
    arguments = [f"a{number}" for number in range(len(signature.parameters))]
    parameters = ", ".join(
        f"long {argument}" if type_ is INT else f"void *{argument}"
        for argument, type_ in zip(arguments, signature.parameters, strict=True)
    )
    notes = [
        f"name this C file after the program, and declare '{name}_long' instead:\n"
        f"  #include <{_HEADERS[name]}>\n"
        f"  long {name}_long({parameters or 'void'}) {{ return {name}({', '.join(arguments)}); }}"
    ]
    if in_lir:
        notes = [f"declare it as {name}: {Signature(signature.parameters, INT32)}"]
    if name in _IN_THE_RUNTIME:
        notes.append(f"or declare the runtime's '{_IN_THE_RUNTIME[name]}'")
    message = f"C's '{name}' returns a 32-bit int, so a result such as -1 differs between targets"
    yield Diagnostic(message, span, tuple(map(Note, notes)), "warning")
