"""Corrected takes, the model voice and takes with no script: in the API, in the browser and behind a proxy."""

import base64
import io
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest
import requests
import soundfile
from browsing import Page
from support import browser, call, piper_files, said, served, sung, whisper_base

import inritsu
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.practice.english_voice import DEFAULT_VOICE

SENTENCE = "We remember the yellow umbrella."
# Keeps the length of every sound that starts to play.
LISTENING = """
window.played = [];
const play = HTMLMediaElement.prototype.play;
HTMLMediaElement.prototype.play = function () { return play.call(this).then(() => played.push(this.duration)); };
"""
web = requests.Session()
web.trust_env = False


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hearing")
    piper_files(DEFAULT_VOICE)
    inritsu.say(SENTENCE).write(folder / "sentence.wav")
    write_audio(folder / "hashi.wav", sung("ハシガ", "HLL"))
    write_audio(folder / "shop.wav", said("SH AA1 P"))
    return folder


@pytest.fixture(scope="module")
def port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@pytest.fixture(scope="module")
def url(folder, port):
    with served(folder, "--recogniser", whisper_base(), "--origin", f"HTTPS://Phone.Example:{port}/") as (address, _):
        yield address


def post(url, route, audio=None, headers=None, **fields):
    files = {name: (None, str(value)) for name, value in fields.items()}
    return web.post(url + route, files=files | ({"audio": audio.read_bytes()} if audio else {}), headers=headers)


def sound(data):
    return soundfile.read(io.BytesIO(data))


def test_the_api_corrects_speaks_and_recognises(url, folder, words):
    fixed = post(url, "/api/stress", words["noun"], text="reˈcord", corrected=True).json()["corrected"]
    assert [own["verdict"] for own in fixed["corrections"]] == ["right"]
    assert inritsu.stress(sound(base64.b64decode(fixed["wav"])), "record").words[0].detected == 2
    spoken = post(url, "/api/say", text="橋が")
    assert spoken.headers["content-type"] == "audio/wav"
    assert inritsu.accent(sound(spoken.content), "橋が", check=True).phrases[0].heard == 2
    free = post(url, "/api/score", folder / "sentence.wav").json()
    assert (free["recognised"], free["transcript"].lower()) == (True, SENTENCE.lower())


@pytest.mark.parametrize(
    "route, fields, code",
    [
        ("/api/say", {"text": "hello", "voice": "/tmp"}, 400),
        ("/api/say", {"text": "hello", "language": "fr"}, 400),
        ("/api/say", {"text": "hello " * 500}, 422),
        ("/api/say", {"text": "…"}, 422),
        ("/api/accent", {"text": "橋が", "corrected": True}, 400),
        ("/practice/say", {"language": "en", "sounds": "HH <b>"}, 400),
        ("/practice/say", {"language": "en", "sounds": "AA " * 100}, 400),
        ("/practice/say", {"language": "ja", "sounds": "abc"}, 422),
    ],
)
def test_a_bad_request_to_the_new_routes_is_named(url, route, fields, code):
    response = post(url, route, **fields)
    assert response.status_code == code and response.json()["message"]


@pytest.mark.parametrize("route", ["/api/say", "/practice/say", "/practice/free"])
def test_the_new_routes_have_the_guards(url, route):
    assert post(url, route, headers={"Origin": "https://site.example"}, text="a").status_code == 403
    assert web.post(url + route, files={"audio": bytes(51_000_000)}).status_code == 413


def lengths_played(page, *selectors):
    page.driver.execute_script(LISTENING)
    for count, selector in enumerate(selectors, 1):
        page.one(selector).click()
        page.until(lambda count=count: page.driver.execute_script("return played.length") >= count)
    return page.driver.execute_script("return played")


def test_the_page_plays_yours_corrected_and_the_voice(url, folder, words):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.give("reˈcord", words["noun"])
        page.shows(".tips .hear", "▶ yours ▶ corrected ♪ Listen")
        buttons = ".pair button", ".pair button + button", "[data-say]", "#listen"
        yours, corrected, word, text = lengths_played(page, *buttons)
        assert yours != corrected and min(yours, corrected, word, text) > 0.3
        assert page.one("[data-say]").get_attribute("data-say").endswith("K AO1 R D")
        page.one("#slow").click()
        page.one("#listen").click()
        page.until(lambda: driver.execute_script("return played[4]"))
        assert driver.execute_script("return played[4]") > 1.1 * text and "synthetic" in page.texts("#form")[0]
        page.give("sheep", folder / "shop.wav")
        page.shows(".tips .hear", "♪ Listen: as expected ♪ as it was heard")
        assert [button.get_attribute("data-say") for button in page.all("[data-say]")] == ["SH IY1 P", "SH AA1 P"]
        page.driver.execute_script("played.length = 0")
        for count, button in enumerate(page.all("[data-say]"), 1):
            button.click()
            page.until(lambda count=count: driver.execute_script("return played.length") == count)
        assert min(driver.execute_script("return played")) > 0.3
        assert page.fits_a_phone() and not page.faults()


def test_the_page_does_so_in_japanese(url, folder):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.one("[value=ja]").click()
        page.give("橋が", folder / "hashi.wav")
        page.shows(".tips .hear", "▶ yours ▶ corrected ♪ Listen")
        assert min(lengths_played(page, ".pair button + button", "[data-say]", "#listen")) > 0.3
        assert not page.texts("#free-choice") and not page.faults()


def test_the_page_takes_speech_with_no_script(url, folder):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.one("#free").click()
        page.one("#file").send_keys(str(folder / "sentence.wav"))
        page.shows(".recognised", "This was recognised: “We remember the yellow umbrella")
        assert page.one("#text").get_attribute("value").startswith("We remember") and not page.faults()


def test_a_file_of_html_has_the_corrected_word_and_no_dead_button(folder, words, capfd):
    call(capfd, "stress", words["noun"], "reˈcord", "--html", folder / "page.html")
    with browser(folder) as driver:
        page = Page.__new__(Page)
        page.driver = driver
        driver.get((folder / "page.html").as_uri())
        assert lengths_played(page, ".pair button + button")[0] > 0.3 and not page.all("[data-say]")


def test_without_the_download_the_button_says_why_and_the_rest_works(tmp_path, words, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "empty"))
    with served(tmp_path) as (url, _), browser(tmp_path) as driver:
        page = Page(driver, f"{url}/practice")
        page.give("reˈcord", words["noun"])
        page.shows(".tips .hear", "corrected")
        page.one("#listen").click()
        page.shows("#form .notice", "The voice cannot speak: cannot get")
        assert "--voice" in page.texts("#form .notice")[0]
        assert post(url, "/api/score", words["noun"]).status_code == 502


@contextmanager
def https_proxy(folder, port, url, host):
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not (nginx and shutil.which("openssl")):
        pytest.skip("needs nginx and openssl")
    certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=phone.example -keyout key.pem -out cert.pem"
    subprocess.run(["openssl", *certificate.split()], cwd=folder, check=True, capture_output=True)
    kinds = "client_body proxy fastcgi uwsgi scgi".split()
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; client_max_body_size 50m;"
        f"{''.join(f'{kind}_temp_path {kind};' for kind in kinds)}"
        f"server {{ listen 127.0.0.1:{port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;"
        f"location / {{ proxy_pass {url}; proxy_set_header Host {host}; }} }} }}"
    )
    with subprocess.Popen([nginx, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]) as process:
        try:
            while process.poll() is None and socket.socket().connect_ex(("127.0.0.1", port)):
                time.sleep(0.05)
            yield
        finally:
            process.kill()


@pytest.mark.parametrize("host", ["$proxy_host", "$host"])
def test_the_page_works_behind_an_https_proxy_that_is_named_and_no_other(url, port, tmp_path, words, host):
    flags = "ignore-certificate-errors", "host-resolver-rules=MAP *.example 127.0.0.1", "no-proxy-server"
    with https_proxy(tmp_path, port, url, host), browser(tmp_path, *flags) as driver:
        page = Page(driver, f"https://phone.example:{port}/practice")
        page.give("banana", words["banana"])
        page.shows("#result-title", "Take 1")
        assert driver.execute_script("return isSecureContext")
        driver.get(f"https://other.example:{port}/practice")
        asking = "return fetch('/api/say', {method: 'POST'}).then(answer => answer.json())"
        assert "--origin" in driver.execute_script(asking)["message"]


@pytest.mark.parametrize("origin", ["*", "phone.example", "https://phone.example/practice", "https://a:99999"])
def test_an_origin_must_be_one(capfd, origin):
    status, _, error = call(capfd, "serve", "--origin", origin)
    assert status == 2 and "is no origin" in error
