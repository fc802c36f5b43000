// Controls for Plotly figures, shared by the app and the report. `box` is an element around one figure; the
// figure is looked up on each use because Streamlit replaces it whenever it changes.

const FRAME_MILLISECONDS = 1300;
const SHORTEST_FRAME_MILLISECONDS = 350;
const LONGEST_REPLAY_MILLISECONDS = 16000;

function plotIn(box) {
  return box.querySelector(".js-plotly-plot");
}

// Streamlit's own selection ignores heatmaps and dims what is not selected, so clicks come straight from Plotly.
function watchClicks(box, report) {
  const listen = () => {
    const plot = plotIn(box);
    if (!plot?.on) return;
    if (plot.pwccClick) plot.removeListener("plotly_click", plot.pwccClick);
    plot.pwccClick = ({ points: [point] }) => {
      const vertices = point.data.meta?.vertices;
      if (point.data.type !== "heatmap") {
        if (point.customdata != null) report(Array.from(point.customdata));
      } else {
        report(vertices ? point.pointNumber.map((place) => vertices[place]) : [point.x, point.y]);
      }
    };
    plot.on("plotly_click", plot.pwccClick);
  };
  box.onpointerdown = listen;
}

// Plays the figure's frames, one for each caption. Returns a function that removes the player.
function mountPlayer(parent, box, captions) {
  parent.querySelector(".pwcc-player")?.dispose();
  if (!captions.length) return () => {};
  const last = captions.length - 1;
  const pace = Math.max(SHORTEST_FRAME_MILLISECONDS, Math.min(FRAME_MILLISECONDS, LONGEST_REPLAY_MILLISECONDS / last));
  let frame = 0;
  let timer = null;

  const add = (into, tag, properties) => into.appendChild(Object.assign(document.createElement(tag), properties));
  const player = add(parent, "div", { className: "pwcc-player" });
  const controls = add(player, "div", { className: "pwcc-controls" });
  const button = (text, label, onclick) => add(controls, "button", { textContent: text, ariaLabel: label, onclick });
  const play = button("Play", "Play", () => (timer ? pause() : start()));
  const back = button("‹ Back", "Step back", () => jump(frame - 1));
  const forward = button("Step ›", "Step forward", () => jump(frame + 1));
  const scrubber = add(controls, "input", { type: "range", min: 0, max: last, value: 0, ariaLabel: "Frame" });
  const counter = add(controls, "span", { className: "pwcc-counter" });
  const caption = add(player, "p", { className: "pwcc-frame-caption", ariaLive: "polite" });
  scrubber.oninput = () => jump(Number(scrubber.value));

  function label() {
    scrubber.value = frame;
    counter.textContent = `${frame + 1} / ${last + 1}`;
    caption.textContent = captions[frame];
    back.disabled = frame === 0;
    forward.disabled = frame === last;
    play.textContent = play.ariaLabel = timer ? "Pause" : "Play";
  }

  function show(index) {
    const plot = plotIn(box);
    if (!plot) return;
    frame = Math.max(0, Math.min(last, index));
    label();
    const atOnce = { mode: "immediate", frame: { duration: 0, redraw: true }, transition: { duration: 0 } };
    // A frame that the next one overtakes rejects its promise, which is no error.
    window.Plotly.animate(plot, [String(frame)], atOnce).catch(() => {});
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    label();
  }

  function jump(index) {
    pause();
    show(index);
  }

  function start() {
    timer = setInterval(() => (frame + 1 >= last ? jump(last) : show(frame + 1)), pace);
    show(frame === last ? 0 : frame + 1);
  }

  // A replaced figure, as after a click on a vertex, starts at its first frame; bring it back to the player's.
  let seen = plotIn(box);
  const watcher = setInterval(() => {
    const plot = plotIn(box);
    if (plot === seen || !plot?.querySelector(".main-svg")) return;
    seen = plot;
    if (frame > 0) show(frame);
  }, 200);

  player.dispose = () => {
    clearInterval(timer);
    clearInterval(watcher);
    player.remove();
  };
  label();
  return player.dispose;
}
