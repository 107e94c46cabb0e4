// Whatever has data-start and data-end plays that span of its figure's recording, or else of the last figure's.
(() => {
  const clip = new Audio();
  let stopping;

  function stop() {
    clearTimeout(stopping);
    clip.pause();
    document.querySelectorAll("audio").forEach(audio => audio.pause());
    document.querySelectorAll(".playing").forEach(element => element.classList.remove("playing"));
  }

  function play(element) {
    const holder = element.closest("figure, .feedback");
    const audio = [...holder.querySelectorAll("audio")].pop();
    const start = Number(element.dataset.start), end = Number(element.dataset.end);
    stop();
    if (!audio) return;
    audio.currentTime = start;
    element.classList.add("playing");
    audio.play().then(
      () => {
        clearTimeout(stopping);
        stopping = setTimeout(stop, 1000 * (end - start));
      },
      // The next click came first, or the browser has no sound.
      () => element.classList.remove("playing"),
    );
  }

  // Whatever has data-clip plays that address whole.
  function playClip(element, address = element.dataset.clip) {
    stop();
    clip.src = address;
    clip.onended = stop;
    element.classList.add("playing");
    clip.play().catch(() => element.classList.remove("playing"));
  }

  // A drawing is one stop for the Tab key, however many boxes it has.
  function step(box, by) {
    const boxes = [...box.closest(".drawing").querySelectorAll(".box")];
    const next = boxes[boxes.indexOf(box) + by];
    if (!next) return;
    box.setAttribute("tabindex", "-1");
    next.setAttribute("tabindex", "0");
    next.focus();
  }

  document.addEventListener("click", event => {
    const element = event.target.closest("[data-start], [data-clip]");
    if (element) (element.dataset.clip ? playClip : play)(element);
  });
  document.addEventListener("hush", stop);
  document.addEventListener("speak", event => playClip(event.target, event.detail));
  document.addEventListener("keydown", event => {
    const box = event.target.closest(".box");
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.key === "Escape") stop();
    if (!box || !(by || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (by) step(box, by);
    else play(box);
  });
  // Chromium does not redraw SVG text that it laid out while a font was loading.
  const redraw = () => document.querySelectorAll("svg text").forEach(text => text.replaceWith(text.cloneNode(true)));
  document.fonts.ready.then(redraw);
  document.fonts.addEventListener("loadingdone", redraw);
})();
