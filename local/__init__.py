"""What is specific to one recipe or one corpus."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
PRETRAINED = ROOT / "results" / "pretrained"
SHIPPED_PHONES = PRETRAINED / "phones.onnx"
SHIPPED_STRESS = PRETRAINED / "stress.npz"
SHIPPED_READER = PRETRAINED / "gop-format2.npz"


class Recipe(NamedTuple):
    # The config keys that list its corpora, and how many of the first ones cannot be empty.
    roles: tuple[str, ...]
    required: int = 0
    # The recipes whose models it uses.
    builds_on: tuple[str, ...] = ()
    # False for one that downloads and trains for long, and so runs only when it is named.
    by_default: bool = True


RECIPES = {
    "phones": Recipe(("natives", "home", "learners", "held_out"), required=1, by_default=False),
    "stress": Recipe(("words", "sentences", "readers", "learners", "home"), required=1),
    "habits": Recipe(("speakers",), builds_on=("stress",)),
    "match": Recipe((), builds_on=("stress",)),
    "gop": Recipe(("learners", "natives", "home", "unheard_natives"), required=2, builds_on=("stress",)),
    "mora": Recipe(("sentences", "words", "parsed"), required=1),
    "accent": Recipe(("text", "other_text", "speech", "words", "sentences"), required=1),
}
DEFAULT_RECIPES = [name for name, recipe in RECIPES.items() if recipe.by_default]
# Those that take the acoustic model of `phones` as an input.
ENGLISH_RECIPES = ("stress", "habits", "match", "gop")

# The metrics that a run ends with.
HEADLINES = {
    "phones": {
        "readers": "wrong phones in readers' texts, caught at 2% false alarms",
        "home": "the same, in home recordings",
        "learners": "the same, for learners",
        "spoken": "wrong phones in the speech; synthetic",
    },
    "stress": {
        "same_speaker": "stressed syllable of unseen words",
        "cross_speaker": "the same, by an unseen speaker",
        "errors_caught": "learners' wrong stresses called wrong",
        "learner_false_alarms": "their right ones called wrong",
    },
    "habits": {"planted_recovered": "planted habits recovered; synthetic changes"},
    "match": {"best_shifted": "same or moved stress; synthetic moves", "best_learners": "learners' errors, balanced"},
    "gop": {
        "phone": "correlation with the raters, for phones",
        "utterance_total": "the same, for sentences",
        "phone_errors_caught": "wrong phones caught",
    },
    "mora": {"boundary_f": "boundaries from audio, F", "accent_cross_speaker": "accent types, by an unseen speaker"},
    "accent": {
        "phrases_exact": "phrases wholly right, from text",
        "homophones_caught": "words called wrong under a homophone's text",
        "homophone_false_alarms": "words called wrong under their own text",
    },
}
