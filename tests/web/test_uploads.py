"""What the pages post, without a browser: no Safari runs here."""

import shutil
import subprocess

import pytest
from support import ROOT

# As in Safari, the stored Blob gives its bytes when asked, and is empty as a part of a form.
SCRIPT = """
import { sendForm } from "./ask.mjs";
const stored = new Blob([], { type: "audio/mp4" });
stored.arrayBuffer = async () => new TextEncoder().encode("take").buffer;
globalThis.fetch = async (path, { body }) => new Response(body.get("audio"));
const sent = await sendForm("/api/score", { audio: stored });
console.log(await sent.text(), sent.headers.get("Content-Type"));
"""


@pytest.mark.skipif(not shutil.which("node"), reason="needs node on PATH")
def test_a_restored_take_is_copied_before_it_is_posted(tmp_path):
    shutil.copy(ROOT / "steps/web/static/ask.js", tmp_path / "ask.mjs")
    (tmp_path / "post.mjs").write_text(SCRIPT)
    assert subprocess.check_output(["node", tmp_path / "post.mjs"], text=True) == "take audio/mp4\n"
