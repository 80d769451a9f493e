import subprocess
import sys
from xml.etree import ElementTree

import pytest

from dragonet.views.picture import Picture


@pytest.mark.parametrize("label", ['"]; x', "\\N \\", "<b>&lt;</b>", "</script>", "é→"])
def test_a_label_stays_text(label):
    picture = Picture()
    picture.node(label, label)
    texts = ElementTree.fromstring(picture.svg()).findall(".//{*}text")
    assert [text.text for text in texts] == [label]


def test_drawing_prints_nothing_of_its_own():
    command = [sys.executable, "-m", "dragonet", "regex", "a", "--show=dfa", "--format=svg"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout[:4], done.stderr) == ("<svg", "")
