"""A loaded module leaves the process around it as it was. Each test runs a Python of its own."""

import subprocess
import sys
from textwrap import dedent

from tests.environment import ROOT, tool

PRELUDE = """
import os, re, resource, sys, threading
import dragonet
from tests.driver.embedding.programs import ints

def message(function, *arguments):
    try:
        function(*arguments)
    except dragonet.Panic as panic:
        return panic.message

def status(field):
    return re.search(field + r":\\s*(\\w+)", open("/proc/self/status").read())[1]
"""


def output_of(script):
    tool("cc")
    command = [sys.executable, "-X", "faulthandler", "-c", PRELUDE + dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_signals_small_stacks_and_the_order_of_output():
    script = """
    threading.stack_size(64 << 10)
    threading.Thread(target=int).start()  # the C library's own handlers come with the first
    caught = status("SigCgt")
    module = dragonet.load(ints("depth", "say"))
    def work():
        print(module.depth(1_000_000))
        module.say(2)
        print(message(module.depth, -1))
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    print(status("SigCgt") == caught, int(status("VmRSS")) < 200_000)
    """
    assert output_of(script) == "1999998\n2\nstack overflow\nTrue True\n"


def test_a_child_of_fork_calls_while_a_thread_of_its_parent_did():
    script = """
    import warnings; warnings.simplefilter("ignore")
    module = dragonet.load(ints("churn"))
    def work():
        while True:
            module.churn([0], 100, 1000)
    threading.Thread(target=work, daemon=True).start()
    for n in range(5):
        if not os.fork():
            os._exit(module.churn([n], 1, 1))
        print(os.waitstatus_to_exitcode(os.wait()[1]), end="")
    """
    assert output_of(script) == "12345"


def test_memory_and_the_library_go_with_the_last_function():
    script = """
    def is_loaded():
        return "dragonet-" in "".join(line for line in open("/proc/self/maps") if "deleted" in line)
    before = int(status("VmSize"))
    churn = dragonet.load(ints("churn")).churn
    print(churn([0], 2, 1_000_000), is_loaded())
    del churn
    print(is_loaded(), int(status("VmSize")) - before < 20_000)
    """
    assert output_of(script) == "2 True\nFalse True\n"


def test_a_module_outlives_a_real_lack_of_memory():
    script = """
    module = dragonet.load(ints("churn"))
    limit = (int(status("VmSize")) + 150_000) << 10
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    for _ in range(2):
        print(message(module.churn, [0], 1, 1 << 40), module.churn([0], 100, 10_000))
    """
    assert output_of(script) == "out of memory 100\n" * 2
