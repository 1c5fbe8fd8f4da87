"use strict";
// Plays the strokes that page.py wrote: 16-bit points by frame, point and axis.
const GAP = -32768;

function play(figure) {
  const film = JSON.parse(figure.dataset.film);
  const [canvas, button, slider, clock, speed] = ["canvas", "button", "input", "output", "select"].map((tag) =>
    figure.querySelector(tag),
  );
  const pen = canvas.getContext("2d");
  const dim = film.half.length, frames = film.time.length;
  const start = film.time[0], duration = film.time[frames - 1] - start || 1;
  const digits = Math.max(0, Math.ceil(Math.log10(frames / duration)));
  for (const stroke of film.strokes) {
    stroke.points = new Int16Array(Uint8Array.from(atob(stroke.points), (c) => c.charCodeAt(0)).buffer);
  }
  let azimuth = -Math.PI / 3, elevation = Math.PI / 7, position = 0, last = null;
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;

  // The screen's right and up, in ground axes.
  function view() {
    if (dim === 2) return [[1, 0], [0, 1]];
    const c = Math.cos(azimuth), s = Math.sin(azimuth), rise = Math.sin(elevation);
    const rolled = (v) => v.map((_, i) => v[(i + 5 - film.up) % 3]);
    return [rolled([-s, c, 0]), rolled([-c * rise, -s * rise, Math.cos(elevation)])];
  }

  function mark(x, y, shape, r) {
    pen.beginPath();
    if (shape === "s") pen.rect(x - r, y - r, 2 * r, 2 * r);
    else if (shape === "^") [[0, -r], [r, r], [-r, r]].forEach(([a, b]) => pen.lineTo(x + a, y + b));
    else pen.arc(x, y, r, 0, 2 * Math.PI);
    pen.closePath();
    pen.fill();
    pen.stroke();
  }

  function pose(frame, place, ghost) {
    for (const { points, color, width, marker, size } of film.strokes) {
      const length = points.length / frames, hollow = color === "#ffffff";
      pen.fillStyle = ghost && !hollow ? "#d8d8d8" : color;
      pen.strokeStyle = ghost ? "#d8d8d8" : hollow ? "#333333" : color;
      pen.lineWidth = 1.4 * width || 1;
      pen.beginPath();
      let down = false;
      for (let i = frame * length; i < (frame + 1) * length; i += dim) {
        const gap = points[i] === GAP, [x, y] = place(points, i);
        if (!gap && marker) mark(x, y, marker, 0.7 * size);
        else if (!gap) down ? pen.lineTo(x, y) : pen.moveTo(x, y);
        down = !gap;
      }
      if (!marker) pen.stroke();
    }
  }

  function draw() {
    const width = canvas.clientWidth, height = canvas.clientHeight, [right, up] = view();
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineCap = pen.lineJoin = "round";
    const reach = (axis) => axis.reduce((sum, a, k) => sum + Math.abs(a) * film.half[k], 0) || 1;
    const zoom = Math.min((width / 2 - 24) / reach(right), (height / 2 - 24) / reach(up));
    const along = (axis, points, i) => axis.reduce((sum, a, k) => sum + a * points[i + k], 0);
    const place = (points, i) => [width / 2 + zoom * along(right, points, i), height / 2 - zoom * along(up, points, i)];
    const frame = Math.round(position * (frames - 1));
    pose(0, place, true);
    pose(frame, place, false);
    pen.strokeStyle = pen.fillStyle = "#777777";
    pen.lineWidth = 1;
    right.forEach((x, k) => {
      pen.beginPath();
      pen.moveTo(40, height - 40);
      pen.lineTo(40 + 22 * x, height - 40 - 22 * up[k]);
      pen.stroke();
      pen.fillText("xyz"[k], 37 + 30 * x, height - 37 - 30 * up[k]);
    });
    slider.value = frame;
    clock.textContent = `t = ${film.time[frame].toFixed(digits)} s`;
    button.textContent = playing ? "Pause" : "Play";
  }

  function tick() {
    const now = performance.now();
    if (playing && last !== null) {
      position = (position + (Math.min(now - last, 200) / 1000) * (speed.value / duration)) % 1;
      draw();
    }
    last = now;
  }

  // Round speeds, around the one that shows the whole run in about ten seconds.
  const round = (i) => Number(([1, 2, 5][((i % 3) + 3) % 3] * 10 ** Math.floor(i / 3)).toPrecision(1));
  const middle = Math.round(3 * Math.log10(duration / 10));
  for (let i = middle - 3; i <= middle + 3; i++) {
    speed.add(new Option(`${round(i)} × real time`, round(i), false, i === middle));
  }
  slider.max = frames - 1;
  slider.oninput = () => {
    [playing, position] = [false, slider.value / (frames - 1)];
    draw();
  };
  button.onclick = () => {
    playing = !playing;
    draw();
  };
  canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    azimuth -= event.movementX / 150;
    elevation = Math.max(-1.5, Math.min(1.5, elevation + event.movementY / 150));
    draw();
  };
  addEventListener("resize", draw);
  draw();
  setInterval(tick, 20);
}

document.querySelectorAll(".player").forEach(play);
