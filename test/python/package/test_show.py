# SPDX-License-Identifier: BSD-3-Clause
import json
import os
import shutil
import subprocess
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import generated_survey as survey
import vsa_pcl

Figure = pytest.importorskip("plotly.graph_objects").Figure

# It moves the pointer over the middle of the picture, and reports what the page then shows.
POINT_AT_THE_MIDDLE = """<script>
let tries = 0;
const timer = setInterval(() => {
  const canvas = document.querySelector(".gl-container canvas");
  const lines = [...document.querySelectorAll(".hovertext tspan.line")].map(e => e.textContent);
  if (lines.length || ++tries > 1500) {
    clearInterval(timer);
    const requests = performance.getEntriesByType("resource").map(e => e.name);
    document.documentElement.textContent = JSON.stringify({lines, requests, run: !!window.run});
  } else if (canvas) {
    const box = canvas.getBoundingClientRect();
    canvas.dispatchEvent(new MouseEvent("mousemove", {bubbles: true,
      clientX: box.x + box.width / 2 + tries % 2, clientY: box.y + box.height / 2 - 20}));
  }
}, 100);
</script>"""


@pytest.fixture
def shown(monkeypatch):
    figures = []
    monkeypatch.setattr(Figure, "show", lambda self, **_: figures.append(self))

    def show(*arguments):
        vsa_pcl.show(*arguments)
        return figures[-1]
    return show


def test_each_face_tells_its_figures_and_map_coordinates_keep_their_precision(box, shown):
    mesh = vsa_pcl.mesh(box + (500_000, 6_000_000, 0))
    figure = shown(mesh)
    faces = figure.data[0]
    told = sorted((round(float(area.split()[1])), kind, round(float(slope.split()[1][:-1])))
                  for _, kind, area, slope in (text.split("<br>") for text in set(faces.text)))
    assert told == [(6, "plane", 90)] * 2 + [(8, "plane", 90)] * 2 + [(12, "plane", 0)] * 2
    assert figure.layout.scene.yaxis.title.text == "y - 6000000"
    assert np.unique(faces.y) == pytest.approx(np.unique(mesh.vertices[:, 1]) - 6e6, abs=1e-5)


def test_a_large_cloud_is_thinned_and_says_so(depth, shown):
    points = np.dstack([*np.indices(depth.shape), np.where(depth > 0, depth, np.nan)])
    figure = shown(points, np.where(depth < 2500, 7, 0))
    assert sum(len(trace.x) for trace in figure.data) == 150_000
    assert figure.layout.title.text == "A random 150,000 of 304,700 points"
    board = next(trace for trace in figure.data if trace.customdata[0][0] == 7)
    assert np.abs(board.z - 2000).max() < 30


@pytest.mark.skipif(not shutil.which("chromium"), reason="it needs Chromium")
def test_the_page_works_offline_in_a_browser_and_an_id_stays_text():
    name = "</script><script>run=1</script><b>&amp;%{x}"
    town = vsa_pcl.mesh(survey.scan_square(0, 0, 25, 1)[0], method="building",
                        footprints=[survey.footprints_in(0, 0, 25)[0] | {"id": name}])
    page = Path("town.html")
    vsa_pcl.write(page, town)
    page.write_bytes(page.read_bytes() + POINT_AT_THE_MIDDLE.encode())
    flags = ("--headless --use-angle=swiftshader --enable-unsafe-swiftshader --disable-quic "
             "--no-first-run --disable-background-networking --disable-component-update "
             "--disable-sync --user-data-dir=profile --dump-dom").split()
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    dump = subprocess.run(["chromium", *flags, "--virtual-time-budget=160000",
                           page.resolve().as_uri()], capture_output=True, text=True, check=True,
                          timeout=300).stdout
    told = json.loads(unescape(dump[dump.index("{"):dump.rindex("}") + 1]))
    assert told["requests"] == [] and not told["run"]
    assert told["lines"][0] == name and told["lines"][2] in ("roof", "wall")
