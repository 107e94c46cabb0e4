"""The HTTP API of a real server on loopback, on synthetic speech."""

import http.client
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import jsonschema
import pytest
import requests
from support import ROOT, call, call_json, said, said_in_japanese, served

from inritsu.utils.formats.audio import write_audio

SENTENCE, QUEUE = "We remember the yellow umbrella", 24
web = requests.Session()
web.trust_env = False


@pytest.fixture(scope="module")
def folder(tmp_path_factory, words):
    folder = tmp_path_factory.mktemp("api")
    for name, path in words.items():
        (folder / f"{name}.wav").write_bytes(path.read_bytes())
    write_audio(folder / "海.wav", said_in_japanese("^ア[オ]イ#ウ]ミ$")[0])
    write_audio(folder / "silent.wav", 0 * said("AA1"))
    (folder / "text.wav").write_text("not audio")
    (folder / "empty.wav").touch()
    (folder / "own.txt").write_text("banana B AE1 N AH0 N AH0\n")
    (folder / "bad.txt").write_text("banana B XX\n")
    (folder / "own-ja.txt").write_text("海 うみ 0\n")
    return folder


@pytest.fixture(scope="module")
def url(folder):
    with served(folder, "--queue", QUEUE) as (address, _):
        yield address


@pytest.fixture
def post(url, folder):
    def post(command, headers=None, **fields):
        names = {name: value for name, value in fields.items() if str(value).endswith((".wav", ".txt"))}
        files = {name: (value, (folder / value).read_bytes()) for name, value in names.items()}
        files |= {name: (None, str(value)) for name, value in fields.items() if name not in names}
        with requests.Session() as session:
            session.trust_env = False
            return session.post(f"{url}/api/{command}", files=files, headers=headers)

    return post


CALLS = [
    ("score", {"audio": "sentence.wav", "text": SENTENCE}, 200),
    ("score", {"audio": "banana.wav", "text": SENTENCE, "american_only": True}, 422),
    ("stress", {"audio": "sentence.wav", "text": SENTENCE}, 200),
    ("stress", {"audio": "banana.wav", "text": "banana", "lexicon": "own.txt"}, 200),
    ("stress", {"audio": "banana.wav", "text": "banana"}, 200),
    ("match", {"first": "noun.wav", "second": "verb.wav", "word": "record"}, 200),
    ("accent", {"audio": "海.wav", "text": "青い海", "check": True}, 200),
    ("accent", {"audio": "海.wav", "text": "青い海", "audio_only": True}, 200),
    ("accent", {"text": "海が", "lexicon": "own-ja.txt"}, 200),
    ("accent", {"text": "今日", "reading": "こんにち"}, 200),
    ("score", {"audio": "silent.wav", "text": "hello"}, 422),
    ("score", {"audio": "text.wav", "text": "hello"}, 422),
    ("stress", {"audio": "empty.wav", "text": "hello"}, 422),
    ("stress", {"audio": "banana.wav", "text": "こんにちは"}, 422),
    ("match", {"first": "noun.wav", "second": "verb.wav", "word": "two words"}, 400),
    (
        "match",
        {
            "first": "sentence.wav",
            "second": "sentence.wav",
            "word": "yellow",
            "first_text": SENTENCE,
            "second_text": SENTENCE,
        },
        200,
    ),
]


@pytest.mark.parametrize(
    "command, fields, code", [*CALLS, ("score", {"audio": "banana.wav", "text": "tomato", "american_only": True}, 422)]
)
def test_an_answer_is_what_the_command_prints(post, url, folder, capfd, monkeypatch, command, fields, code):
    monkeypatch.chdir(folder)
    arguments = []
    for name, value in fields.items():
        flag = [] if name in ("audio", "text", "first", "second", "word") else [f"--{name.replace('_', '-')}"]
        arguments += flag if value is True else [*flag, value]
    response = post(command, **fields)
    assert (response.status_code, [response.json()]) == (code, call_json(capfd, command, *arguments)[1])
    described = web.get(f"{url}/openapi.json").json()
    operation = described["paths"][f"/api/{command}"]["post"]
    schema = operation["responses"][str(code)]["content"]["application/json"]["schema"]
    jsonschema.validate(response.json(), {**schema, "components": described["components"]})
    body = operation["requestBody"]["content"]["multipart/form-data"]["schema"]["$ref"].rpartition("/")[2]
    assert set(fields) <= set(described["components"]["schemas"][body]["properties"])


def test_twenty_requests_at_once_get_the_answers_that_they_get_alone(post, folder):
    calls = (CALLS * 2)[:20]
    alone = [post(command, **fields).json() for command, fields, _ in calls]
    with ThreadPoolExecutor(20) as pool:
        assert list(pool.map(lambda asked: post(asked[0], **asked[1]).json(), calls)) == alone
    assert not list((folder / "tmp").iterdir())


@pytest.mark.parametrize(
    "fields, fragment",
    [
        ({"text": "banana"}, "`audio` is missing"),
        ({"audio": "banana.wav"}, "`text` is missing"),
        ({"audio": "banana.WAV", "text": "banana"}, "no request may name a path"),
        ({"audio": "banana.wav", "text": "banana", "lexicon": "own.TXT"}, "no request may name a path"),
        ({"audio": "banana.wav", "text": "banana", "model": "exp/default"}, "Start the server with --model"),
        ({"audio": "banana.wav", "text": "banana", "american_only": "maybe"}, "`american_only` cannot be used"),
        ({"audio": "banana.wav", "text": "banana", "txet": "x"}, "no field `txet`"),
    ],
)
def test_a_bad_field_is_named(post, fields, fragment):
    response = post("stress", **fields)
    assert (response.status_code, response.json()["status"]) == (400, "bad_call")
    assert fragment in response.json()["message"]


def test_a_bad_lexicon_is_named_as_it_was_sent(post):
    answer = post("stress", audio="banana.wav", text="banana", lexicon="bad.txt").json()
    assert answer["status"] == "bad_lexicon" and answer["message"].startswith("bad.txt:1")


def test_a_files_name_is_only_its_id(url, folder):
    files = {"audio": (f"../{folder}/noun.wav", (folder / "banana.wav").read_bytes())}
    answer = web.post(f"{url}/api/stress", data={"text": "banana"}, files=files).json()
    assert (answer["id"], answer["status"]) == ("noun", "ok")


@pytest.mark.parametrize(
    "method, path, body, code",
    [
        ("GET", "/api/score", None, 405),
        ("GET", "/api/nothing", None, 404),
        ("GET", "/static/..%2Fserver.py", None, 404),
        ("GET", "/review", None, 404),
        ("GET", "/docs", None, 404),
        ("POST", "/api/score", b"--x\r\nrubbish", 400),
    ],
)
def test_every_failure_has_a_status_and_a_message(url, method, path, body, code):
    response = web.request(method, url + path, data=body, headers={"Content-Type": "multipart/form-data; boundary=x"})
    assert response.status_code == code and response.json()["status"] and response.json()["message"]


def test_health_states_the_limits(url):
    health = web.get(f"{url}/api/health").json()
    assert (health["status"], health["queue"], health["max_upload_bytes"]) == ("ok", QUEUE, 50_000_000)
    assert urlsplit(url).hostname == "127.0.0.1"


@pytest.mark.parametrize(
    "header, value, code",
    [
        ("Host", "localhost:{port}", 200),
        ("Host", "[::1]:{port}", 200),
        ("Origin", "http://localhost:{port}", 200),
        ("Host", "site.example:{port}", 403),
        ("Host", "127.0.0.1.site.example", 403),
        ("Host", "site.example@localhost", 403),
        ("Origin", "http://site.example:{port}", 403),
        ("Origin", "http://localhost:1", 403),
        ("Origin", "null", 403),
    ],
)
def test_foreign_hosts_and_origins_are_refused(url, post, header, value, code):
    headers = {header: value.format(port=urlsplit(url).port)}
    assert web.get(f"{url}/", headers=headers).status_code == post("accent", headers, text="海").status_code == code


def begun(url, length):
    """A request whose body is still to come."""
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=20)
    connection.putrequest("POST", "/api/score")
    connection.putheader("Content-Type", "multipart/form-data; boundary=x")
    connection.putheader("Content-Length", str(length))
    connection.endheaders()
    return connection


def test_a_large_upload_is_refused_before_it_is_sent_or_as_it_comes(url, folder):
    response = begun(url, 50_000_001).getresponse()
    assert (response.status, json.load(response)["status"]) == (413, "too_large")
    assert web.post(f"{url}/api/score", files={"audio": bytes(51_000_000)}).json()["status"] == "too_large"
    head = b'--x\r\nContent-Disposition: form-data; name="audio"; filename="a.wav"\r\n\r\n'
    chunks = iter([head, *[bytes(1_000_000)] * 51])
    response = web.post(f"{url}/api/score", data=chunks, headers={"Content-Type": "multipart/form-data; boundary=x"})
    assert (response.status_code, response.json()["status"]) == (413, "too_large")
    assert not list((folder / "tmp").iterdir())


def test_a_full_queue_refuses_at_once_and_then_recovers(url, post):
    waiting = [begun(url, 100) for _ in range(QUEUE)]
    assert web.get(f"{url}/api/health").ok
    response = post("accent", text="海")
    assert (response.status_code, response.json()["status"]) == (503, "busy") and response.headers["Retry-After"]
    for route in ("/api/say", "/practice/say", "/practice/free"):
        assert web.post(url + route).status_code == 503
    for connection in waiting:
        connection.close()
    assert any(post("accent", text="海").ok for _ in range(50))


def test_a_bad_call_is_refused_before_anything_is_loaded(capfd, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, error = call(capfd, "serve", "--port", taken.getsockname()[1])
    assert status == 2 and "another --port" in error
    assert "no trained model" in call(capfd, "serve", "--model", tmp_path)[2]
    assert "no such file" in call(capfd, "serve", "--review", tmp_path / "gone.tsv")[2]


def test_an_experiments_models_are_served(folder, capfd):
    model = ROOT / "tests/fixtures/format-1/exp"
    with served(folder, "--model", model) as (address, _):
        files = {"audio": ("banana.wav", (folder / "banana.wav").read_bytes())}
        answer = web.post(f"{address}/api/score", data={"text": "banana"}, files=files).json()
        assert web.post(f"{address}/practice/take", data={"text": "banana", "language": "en"}, files=files).ok
    assert [answer] == call_json(capfd, "score", folder / "banana.wav", "banana", "--model", model)[1]
