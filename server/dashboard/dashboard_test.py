"""The dashboard of a real server, in headless Chromium."""

import json
import random
import shutil
import urllib.request
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "<img src=x onerror=alert(1)>"

DROP = """
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(arguments[0])) {
      transfer.items.add(new File([text], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: transfer, bubbles: true}));
"""
# How many pixels of the route's canvas have a strong colour, which only the line has.
ROUTE_PIXELS = """
    const map = document.getElementById("route");
    const {data} = map.getContext("2d").getImageData(0, 0, map.width, map.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) {
      const colour = data.subarray(i, i + 3);
      count += data[i + 3] > 100 && Math.max(...colour) - Math.min(...colour) > 100;
    }
    return count;
"""
ROWS = """
    const rows = document.querySelectorAll(`#${arguments[0]} tbody tr`);
    return [...rows].map((row) => [...row.cells].map((cell) => cell.innerText.trim()));
"""
HAS_STREETS = """
    const map = document.getElementById("streets");
    return map.getContext("2d").getImageData(0, 0, map.width, map.height).data.some(Boolean);
"""


class Page:
    def __init__(self, browser, wait_for):
        self.browser, self.wait_for = browser, wait_for

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def open(self, server):
        self.browser.get(f"http://{server.facts['http']}/")

    def drop(self, files):
        self.browser.execute_script(DROP, files)

    def solve(self, files):
        self.drop(files)
        self.expect("plan-name", next(iter(files)))
        self["solve"].click()

    def expect(self, name, words):
        self.wait_for(lambda: words in self[name].text)

    def cost(self):
        self.wait_for(lambda: self["cost"].text[:1].isdigit())
        return float(self["cost"].text.replace(",", ""))

    def rows(self, table):
        return self.browser.execute_script(ROWS, table)

    def press(self, label):
        self.browser.find_element(By.CSS_SELECTOR, f'[aria-label="{label}"]').click()

    def job(self):
        """The job on view, as the server has it once it has ended."""
        self.wait_for(self["delete"].is_displayed)
        url = self.browser.current_url.replace("#", "v1/jobs/") + "?includeOutline=true"
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as response:
            return json.load(response)

    def route_pixels(self):
        return self.browser.execute_script(ROUTE_PIXELS)


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (
        "--headless",
        "--no-sandbox",  # It cannot start as root in a container.
        "--disable-dev-shm-usage",
        "--disable-gpu",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--window-size=1280,900",
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as browser:
        yield browser


@pytest.fixture
def page(browser, wait_for):
    yield Page(browser, wait_for)
    browser.get("about:blank")
    # An exception, or something that the content security policy had to stop.
    assert not [entry for entry in browser.get_log("browser") if entry["source"] != "network"]


def hard_files(side=70):
    """A grid with diagonals and random costs, which goes on improving for a long time."""
    rng, cells = random.Random(1), [(x, y) for x in range(side) for y in range(side)]
    arcs = ["from,to,cost"]
    for x, y in cells:
        for u, v in (x + 1, y), (x, y + 1), (x + 1, y + 1), (x + 1, y - 1):
            if u < side and 0 <= v < side:
                cost = rng.randint(100, 1000)
                arcs += [f"{x}_{y},{u}_{v},{cost}", f"{u}_{v},{x}_{y},{cost + rng.randint(0, 50)}"]
    places = ["node,x,y", *(f"{x}_{y},{x},{y}" for x, y in cells)]
    return {"grid.csv": "\n".join(arcs), "coordinates.csv": "\n".join(places)}


def test_a_dropped_csv_gets_cheaper_survives_a_restart_and_is_cancelled(
    page, serve, wait_for, tmp_path
):
    flags = "--workers=1", f"--store=sqlite:{tmp_path}/jobs.db"
    server = serve(*flags)
    page.open(server)
    page.expect("no-jobs", "None yet")
    page["time-limit"].send_keys("600")
    page["settle"].click()
    page.solve(hard_files())
    first = page.cost()
    wait_for(lambda: page.cost() < first)
    wait_for(lambda: page.route_pixels() > 5000)
    page.expect("load", "1 of 1 worker busy")

    server.process.kill()
    server.process.wait()
    page.expect("connection", "Reconnecting")
    page.expect("state", "Reconnecting")
    serve(*flags, "--http-listen", server.facts["http"])
    page.expect("connection", "Connected")
    page.expect("state", "Running")

    page.cost()
    page["cancel"].click()
    page.expect("state", "Cancelled")
    page.expect("jobs", "Cancelled")
    behaviour = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    page["download"].click()
    [route] = wait_for(
        lambda: [file for file in tmp_path.glob("route-*.csv") if file.stat().st_size]
    )
    legs = [float(row.split(",")[2]) for row in route.read_text().splitlines()[1:]]
    assert (len(legs), sum(legs)) == (70 * 70, page.cost())


def test_labels_and_file_names_stay_text_in_a_route_an_obstacle_and_an_error(page, serve):
    page.open(serve())
    page.solve({f"{HOSTILE}.csv": f"from,to,cost\na,{HOSTILE},1\n{HOSTILE},a,2\n"})
    for place in "itinerary", "name", "jobs":
        page.expect(place, HOSTILE)
    page.solve({"dead-end.csv": f"from,to,cost\na,b,1\nb,a,1\nb,{HOSTILE},2\n"})
    page.expect("obstacle", HOSTILE)
    page.expect("state", "No tour exists")
    page.drop({"bad.csv": f"from,to,cost\na,b,1\nb,a,{HOSTILE}\n"})
    page.expect("plan-error", HOSTILE)
    assert not page.browser.find_elements(By.CSS_SELECTOR, "img[src=x]")


def test_the_example_is_solved_by_keyboard_behind_a_token(page, serve, wait_for, tmp_path):
    (tmp_path / "tokens").write_text("sesame\n")
    page.open(serve("--token-file", tmp_path / "tokens"))
    wait_for(page["token"].is_displayed)
    page["token"].send_keys("sesame\n")
    page.expect("connection", "Connected")
    page["example"].send_keys("\n")
    wait_for(page["download"].is_displayed)
    page.expect("itinerary-title", "120")
    whole = wait_for(page.route_pixels)
    page["map"].send_keys("--")
    wait_for(lambda: page.route_pixels() < whole * 0.6)
    page["map"].send_keys("0")
    wait_for(lambda: page.route_pixels() > whole * 0.9)


def test_a_hint_names_an_option_that_settles_it_and_places_are_drawn(page, serve, wait_for):
    page.open(serve())
    roads = {"roads.csv": "from,to,km,minutes\na,b,1,5\nb,a,2,6\n"}
    page.drop(roads)
    page.expect("plan-error", "choose with the option “Cost column”")
    page.browser.find_element(By.NAME, "cost-column").send_keys("minutes\t")
    page.expect("plan-facts", "2 nodes · 2 arcs")
    page["solve"].click()
    assert page.cost() == 11

    page.solve({"dead-end.csv": "from,to,cost\na,b,1\nb,a,1\nb,c,2\n"})
    page.expect("obstacle", "tick the option “May pass a node again”")
    assert "--" not in page["obstacle"].text
    page["again"].click()
    page["revisit"].click()
    page["open"].click()
    page["solve"].click()
    page.expect("state", "Optimal")
    assert page.cost() == 3

    page.solve({"places.csv": "name,lat,lon\nDepot,49.4,8.7\nMill,49.5,8.7\nQuay,49.4,8.8\n"})
    page.expect("facts", "3 places")
    page.expect("itinerary", "Quay")
    wait_for(page.route_pixels)


def test_a_dropped_table_is_reviewed_solved_on_the_map_changed_and_solved_again(
    page, serve, wait_for
):
    points = [
        line.split(",", 1)[1] for line in (EXAMPLES / "addresses.csv").read_text().split("\n")[1:7]
    ]
    rows = [
        f"Depot,{points[0]},08:00,12:00,,,",
        f"Cancelled,{points[1]},,,,,",
        f"Bakery,{points[2]},09:00,09:30,5 min,,",
        f"{HOSTILE},{points[3]},,,,Bakery,",
        f"Early bird,{points[4]},,08:00,,,600",
    ]
    page.open(serve(f"--network=town={EXAMPLES / 'town.osm'}"))
    page.drop(
        {"day.csv": "\n".join(["name,lat,lon,earliest,latest,service,after,skip_cost", *rows])}
    )
    page.expect("plan-facts", "5 places · rules for 4 stops")
    page.expect("stops", "09:00–09:30 · takes 5 min")
    page.expect("credit", "OpenStreetMap")
    wait_for(lambda: page.browser.execute_script(HAS_STREETS))
    assert page.browser.find_element(By.CLASS_NAME, "leaflet-control-scale").text.endswith(" m")
    page.press("Remove Cancelled")  # Every later stop gets another number, and keeps its rules.
    page["kerb"].send_keys("right")
    page["solve"].click()

    first = page.job()
    assert (first["outline"]["network"], first["outline"]["kerb"]) == ("town", "KERB_RIGHT")
    depot, bakery, hostile, back, skipped = page.rows("itinerary")
    legs = first["solution"]["trip"]["legs"]
    assert depot[0::3] == ["1", "08:00"]
    assert bakery[1].startswith("Bakery\n")
    assert bakery[2].endswith(f"{legs[0]['distance'] / 1000:.1f} km".replace(".0", ""))
    assert bakery[3:] == ["09:00", f"{60 - round(legs[0]['duration'] / 60)} min", "30 min"]
    assert hostile[1].startswith(HOSTILE) and "after Bakery" in hostile[1]
    assert hostile[3] == f"09:{5 + int(legs[1]['duration'] // 60):02}"
    assert (back[1], back[5][:3]) == ("Back at Depot", "2 h")
    assert (skipped[1].split("\n")[0], skipped[2]) == ("Early bird", "Skipped")
    page.expect("caution", "Skipped: Early bird")
    wait_for(page.route_pixels)
    page.browser.find_elements(By.CSS_SELECTOR, "#itinerary button")[2].click()
    page.expect("map", HOSTILE)
    assert not page.browser.find_elements(By.CSS_SELECTOR, "img[src=x]")

    page["again"].click()
    page["map"].click()
    page.expect("stops-title", "5 STOPS")
    page["open"].click()
    page["solve"].click()
    second = page.job()
    assert (second["outline"]["open"], second["outline"]["kerb"]) == (True, "KERB_RIGHT")
    assert second["outline"]["rules"] == first["outline"]["rules"]
    names = [row[1].split("\n")[0] for row in page.rows("itinerary")]
    assert sorted(names) == sorted(["Depot", "Bakery", HOSTILE, "Stop 5", "Early bird"])

    phone = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    widths = page.browser.execute_script(
        "const table = document.getElementById('itinerary').getBoundingClientRect();"
        "return [document.documentElement.scrollWidth, table.right];"
    )
    page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert max(widths) <= 360


def test_a_large_gap_does_not_look_like_success(page, serve):
    rng = random.Random(1)
    places = [{"x": rng.random(), "y": rng.random()} for _ in range(400)]
    request = {"problem": {"places": places}, "options": {"iterationLimit": 0}}
    page.open(serve())
    page.solve({"first-tour.json": json.dumps(request)})
    solution = page.job()["solution"]
    assert solution["lowerBound"] < 0.9 * solution["cost"]
    assert page["state"].get_attribute("data-tone") == "wait"
    page.expect("caution", "not proven best")
    assert len(page.rows("itinerary")) == 300
    page.browser.find_element(By.CSS_SELECTOR, "#itinerary tfoot button").click()
    assert len(page.rows("itinerary")) == 401
