# Where `inritsu fetch` gets each corpus: a folder of a git repository at one commit, or archives with
# their SHA-256 and the `folder` that they unpack to, or else a page to visit.
# `expects` is a path that the corpus's reader needs.
eng-wcp-us:
  licence: CC BY-SA. Betsy Megas (Dvortygirl).
  git: {url: "https://github.com/mcyph/help_pronounce", commit: "8b865b59", folder: help_pronounce/data/sound/eng-wcp-us}
  expects: index.tags.txt
eng-play-it:
  licence: CC BY-SA 4.0. David (Enunciating Pilchard), by his license.html; the older index header says "Restricted".
  git: {url: "https://github.com/mcyph/help_pronounce", commit: "8b865b59", folder: help_pronounce/data/sound/eng-play-it}
  expects: index.tags.txt
cmu-arctic:
  licence: Free for any use, under the terms of its COPYING. Carnegie Mellon University.
  archives:
    "http://festvox.org/cmu_arctic/packed/cmu_us_bdl_arctic.tar.bz2": 26b91aaf48b2799b2956792b4632c2f926cd0542f402b5452d5adecb60942904
    "http://festvox.org/cmu_arctic/packed/cmu_us_slt_arctic.tar.bz2": 7c173297916acf3cc7fcab2713be4c60b27312316765a90934651d367226b4ea
  expects: cmu_us_slt_arctic/etc/txt.done.data
kathleen:
  licence: CC0.
  git: {url: "https://github.com/rhasspy/dataset-voice-kathleen", commit: "c51cb971"}
  expects: data
librispeech:
  licence: CC BY 4.0. Panayotov, Chen, Povey and Khudanpur, and the LibriVox readers.
  archives:
    "https://www.openslr.org/resources/12/train-clean-100.tar.gz": d4ddd1d5a6ab303066f14971d768ee43278a5f2a0aa43dc716b0e64ecbbbf6e2
  folder: LibriSpeech
  expects: train-clean-100
speechocean762:
  licence: Free for any use (Apache 2.0). Zhang et al., Interspeech 2021.
  git: {url: "https://github.com/jimbozhang/speechocean762", commit: "613968e3"}
  page: https://www.openslr.org/101
  expects: resource/scores-detail.json
common-voice-en:
  licence: CC0. Mozilla Common Voice, whose download asks you to accept its terms.
  page: https://datacollective.mozillafoundation.org, where it is Common Voice Scripted Speech, English
  expects: validated.tsv
air-rooms:
  licence: MIT. RWTH Aachen University, the Aachen Impulse Response Database.
  git: {url: "https://github.com/ShotaroUeji/creating_sofa_air", commit: "5c08d222", paths: [data, others/license.txt]}
  page: https://www.iks.rwth-aachen.de/forschung/tools-downloads/databases/aachen-impulse-response-database/
  expects: data/air_binaural_lecture_0_0_1.mat
noise:
  licence: CC0 or public domain; its SOUNDS_LICENSING.md names the authors.
  git:
    url: "https://github.com/rafaelmardojai/blanket"
    commit: "8b1c27a"
    # The folder's other sounds are under other licences.
    paths:
      - SOUNDS_LICENSING.md
      - data/resources/sounds/birds.ogg
      - data/resources/sounds/boat.ogg
      - data/resources/sounds/coffee-shop.ogg
      - data/resources/sounds/fireplace.ogg
      - data/resources/sounds/summer-night.ogg
      - data/resources/sounds/wind.ogg
  expects: data/resources/sounds
tofugu:
  licence: CC BY-SA 4.0. Tofugu and WaniKani.
  git: {url: "https://github.com/tofugu/japanese-vocabulary-pronunciation-audio", commit: "9725e0e", paths: [lib/mp3, LICENSE]}
  expects: lib/mp3
kanjium:
  licence: CC BY-SA 4.0. Uros O. and EDRDG.
  git: {url: "https://github.com/mifunetoshiro/kanjium", commit: "d9e2673", paths: [data/source_files/raw/accents.txt, LICENSE.txt]}
  expects: data/source_files/raw/accents.txt
jsut-label:
  licence: CC BY-SA 4.0, and see its LICENCE.txt. Tomoki Koriyama and Shinnosuke Takamichi.
  git: {url: "https://github.com/sarulab-speech/jsut-label", commit: "1978271"}
  expects: e2e_symbol/katakana.yaml
jsut:
  licence: You may download it, but not redistribute it. Read its terms.
  page: https://sites.google.com/site/shinnosuketakamichi/publication/jsut
  expects: basic5000/wav
pjs:
  licence: CC BY-SA 4.0. Junya Koguchi and Shinnosuke Takamichi.
  page: https://sites.google.com/site/shinnosuketakamichi/research-topics/pjs_corpus, with balance_sentences.txt of the voice-statistics project
  expects: balance_sentences.txt
common-voice-ja:
  licence: CC0. Mozilla Common Voice, whose download asks you to accept its terms.
  page: https://datacollective.mozillafoundation.org, where it is Common Voice Scripted Speech, Japanese
  expects: validated.tsv
ita-corpus:
  licence: Unlicense.
  git: {url: "https://github.com/mmorise/ita-corpus", commit: "f9c2ca6"}
  expects: recitation_transcript_utf8.txt
ita-corpus-chuwa:
  licence: CC0. Yuta Hayashibe.
  git: {url: "https://github.com/shirayu/ita-corpus-chuwa", commit: "2294b90"}
  expects: data/knp
amitaro-ita-corpus:
  licence: Unlicense. y-chan.
  git: {url: "https://github.com/y-chan/amitaro-ita-corpus", commit: "16b3a44"}
  expects: accent_and_phoneme.csv
rohan4600:
  licence: CC0. Masanori Morise.
  git: {url: "https://github.com/mmorise/rohan4600", commit: "a1edeed"}
  expects: Rohan4600_transcript_utf8.txt
rohan-labels:
  licence: Free to use, change and pass on, by its README. とろわーる and seichi.
  git: {url: "https://github.com/RRR-troisR/Zundamon_ROHAN_label", commit: "ca33779", paths: [csv_data, README.md]}
  expects: csv_data/accent.csv
hts-voices:
  licence: CC BY 3.0 and 4.0; each voice's folder names its holder.
  git: {url: "https://github.com/rosmarinus/jtalkdll", commit: "64371285", folder: voice}
  expects: takumi/takumi_normal.htsvoice
