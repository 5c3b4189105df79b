"""mnm report, as a reader uses it in headless Chromium."""
import base64
import html
import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

from diaries import OCCASIONS
from picture_data import AWKWARD, conflicting, mixed, moderated, write_csv
from processes import wait_until

webdriver = pytest.importorskip("selenium.webdriver")
Keys = webdriver.Keys
NAMES = [*AWKWARD, "plain", "age"]


class Page:
    """The open report. Leaving a test checks that it logged no error and asked for no other file."""

    def __init__(self, driver):
        self.driver = driver
        self.addresses = set()

    def open(self, path):
        self.addresses.add(path.as_uri())
        self.script("window.isOld = true")
        self.driver.get(path.as_uri())
        # On a busy machine the driver can return before the new page stands.
        wait_until(lambda: self.script("return !window.isOld && document.readyState === 'complete'"))

    def one(self, selector):
        return self.driver.find_element("css selector", selector)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def script(self, code, *args):
        return self.driver.execute_script(code, *args)

    def texts(self, selector):
        return self.script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def press(self, label, within="body"):
        self.script("""[...document.querySelectorAll(arguments[1] + " button")]
                       .find(b => b.textContent === arguments[0]).click()""", label, within)

    def hold(self, name, share):
        """Holds a moderator a share of the way along its control. Returns the value as `condition` takes it."""
        return self.script("""
            const control = [...document.querySelectorAll(".moderator")].find(e => e.dataset.name === arguments[0]);
            const slider = control.querySelector("input");
            const buttons = control.querySelectorAll(".categories button");
            if (slider) {
                slider.value = Math.round(arguments[1] * slider.max);
                slider.dispatchEvent(new Event("input"));
            } else {
                buttons[Math.round(arguments[1] * (buttons.length - 1))].click();
            }
            const text = control.querySelector("output").textContent;
            return slider ? text.split(" ")[0].replace("−", "-") : text;""", name, share)

    def weights(self, names):
        """Of the effects that are visible in the network."""
        shown = self.script("""return [...document.querySelectorAll("#explorer .effect")]
            .filter(e => getComputedStyle(e).display !== "none").map(e => [e.dataset.variables, e.dataset.weight])""")
        return {tuple(names[int(v)] for v in variables.split()): float(weight) for variables, weight in shown}

    def check_quiet(self):
        assert self.driver.get_log("browser") == []
        # The browser's own pages load whenever they get to it, so only this window counts.
        entries = [json.loads(entry["message"]) for entry in self.driver.get_log("performance")]
        window = self.driver.current_window_handle
        events = [entry["message"] for entry in entries if window.endswith(entry["webview"])]
        asked = {one["params"]["request"]["url"] for one in events if one["method"] == "Network.requestWillBeSent"}
        assert {url for url in asked if not url.startswith(("data:", "blob:"))} == self.addresses


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    browser, chromedriver = shutil.which("chromium") or shutil.which("chromium-browser"), shutil.which("chromedriver")
    if not browser or not chromedriver:
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
                 "--disable-component-update --disable-sync --window-size=1300,1000").split():
        options.add_argument(flag)
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('profile')}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    # Below the level of warnings, a browser may remark on how long a script took.
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING", "performance": "ALL"})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(chromedriver), options=options) as driver:
        driver.set_script_timeout(600)  # Only a guard against a hang: scripts wait for their own results.
        driver.get("about:blank")
        for log in ("browser", "performance"):
            driver.get_log(log)
        yield driver


@pytest.fixture
def page(driver):
    page = Page(driver)
    yield page
    page.check_quiet()


@pytest.fixture(scope="module")
def run(module_mnm):
    mnm = module_mnm
    write_csv(mnm.folder / "data.csv", moderated(NAMES))
    mnm("fit", "data.csv", "--moderators", "age", "-o", "model.h5")
    mnm("bootstrap", "model.h5", "--replicates", 30, "-o", "boot.h5")
    mnm("bootstrap", "model.h5", "--replicates", 30, "--drop-cases", "-o", "drop.h5")
    mnm("report", "model.h5", "boot.h5", "drop.h5", "-o", "report.html")
    return mnm


def weights_in(mnm, result):
    return {tuple(effect["variables"]): effect["weight"] for effect in mnm.json(result)["effects"]}


def conditioned(mnm, values):
    mnm("condition", "model.h5", *(f"--at={name}={value}" for name, value in values.items()), "-o", "held.h5")
    return pytest.approx(weights_in(mnm, "held.h5"), abs=1e-9)


def test_a_slider_redraws_the_conditioned_network(run, page):
    page.open(run.folder / "report.html")
    assert page.weights(NAMES) == weights_in(run, "model.h5")
    edge = page.one("#explorer .effect[data-variables='0 1'] polyline")
    constant = page.one("#explorer .effect[data-variables='1 3'] polyline")
    for key, dashed in ((Keys.HOME, True), (Keys.END, False), (Keys.ARROW_LEFT, False)):
        page.one(".moderator input").send_keys(key)
        value = page.one(".moderator output").text.split()[0]
        weights = page.weights(NAMES)
        assert weights == conditioned(run, {"age": value})
        assert (edge.get_attribute("stroke-dasharray") != "none") == dashed
        assert edge.get_attribute("stroke") != constant.get_attribute("stroke") == "#b8bec5"
        assert f"{weights[tuple(NAMES[:2])]:.3f}".replace("-", "−") in page.texts("#changes td")
    page.one(".moderator-top button").send_keys(Keys.ENTER)
    assert page.weights(NAMES) == weights_in(run, "model.h5")


@pytest.mark.parametrize("options", [
    "", "--rule or", "--combine mean --threshold none", "--combine geometric", "--overparameterize", "--sequential",
    "--sequential --rule or --combine mean", "--select none", "--transform log --columns income,sex,site",
    "--transform nonparanormal", "--covariates age", "--select fdr --columns a,b,c,income,site", "already conditioned",
    "--hierarchy weak", "--alpha 0 --select cv --folds 3 --columns a,b,income,site",
])
def test_every_kind_of_model_is_conditioned_as_the_program_does(mnm, page, options):
    data = mixed()
    if "log" in options:
        data["a"], data["b"] = 2 ** data["a"], 2 ** data["b"]
        options += ",a,b"
    write_csv(mnm.folder / "data.csv", data)
    counts = [] if "--columns" in options else ["--count", "visits"]
    mnm("fit", "data.csv", *counts, *(options.split() if "--" in options else []), "-o", "model.h5")
    if options == "already conditioned":
        mnm("condition", "model.h5", "--at", "visits=3", "-o", "first.h5")
        (mnm.folder / "first.h5").replace(mnm.folder / "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    names = mnm.json("model.h5")["variables"]
    page.open(mnm.folder / "report.html")
    moderators = page.texts(".moderator strong")
    assert {"site", "income"} <= set(moderators)
    for held in [[name] for name in moderators] + [["site", "income"], moderators[-3:]]:
        for share in (0, 0.6):
            page.press("Release all")
            values = {name: page.hold(name, share) for name in held}
            assert page.weights(names) == conditioned(mnm, values), values


def test_clicking_an_edge_shows_its_curve_and_nodewise_estimates(run, page):
    page.open(run.folder / "report.html")
    webdriver.ActionChains(page.driver).click(page.one("#explorer .effect[data-variables='0 1']")).perform()
    assert page.one("#detail h3").text == "Pairwise effect: </script> – R&D"
    assert page.one("#detail svg").get_attribute("aria-label") == "Strength of </script> – R&D against age"
    assert "95% of 30 bootstrap replicates" in page.one("#detail figcaption").text
    for value in run.json("model.h5")["effects"][0]["nodewise"]:
        assert f"{value:.3f}" in page.texts("#detail td")


def test_long_names_neither_hide_estimates_nor_move_a_slider(mnm, page):
    names = [f"Everything_I_did_was_an_effort_in_the_past_week_{i}" for i in range(4)] + ["I could not get going"]
    write_csv(mnm.folder / "data.csv", moderated(names))
    mnm("fit", "data.csv", "--moderators", 5, "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    page.open(mnm.folder / "report.html")
    before = page.one(".moderator input").rect
    page.hold(names[-1], 0.9)
    assert page.one(".moderator input").rect == before
    page.one("#changes td button").send_keys(Keys.ENTER)
    table = page.one("#detail table").rect
    assert table["x"] + table["width"] <= page.one("#detail figure").rect["x"]


def test_a_curve_says_when_its_pair_has_no_sign(mnm, page):
    write_csv(mnm.folder / "data.csv", mixed())
    mnm("fit", "data.csv", "--columns", "a,b,site", "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    page.open(mnm.folder / "report.html")
    page.press("a – b – site", "table[aria-label='Moderation effects']")
    assert {"a – b", "a – site (no sign)", "b – site (no sign)"} <= set(page.texts("#detail svg text"))


def test_the_keyboard_reaches_every_effect(run, page):
    page.open(run.folder / "report.html")
    effects = weights_in(run, "model.h5")
    for variables in sorted(effects, key=lambda v: -abs(effects[v])):
        page.one("#explorer .canvas").send_keys(Keys.ARROW_RIGHT)
        assert page.texts("#detail h3")[0].endswith("effect: " + " – ".join(variables))
        assert len(variables) == 2 or len(page.all("#detail svg")) == 3


def test_tables_sort_search_and_open_effects(run, page):
    page.open(run.folder / "report.html")
    table = "table[aria-label='Pairwise effects']"
    for descending in (True, False):
        page.press("Weight", table)
        weights = [float(text.replace("−", "-")) for text in page.texts(f"{table} td:nth-child(2)")]
        assert len(weights) > 2 and weights == sorted(weights, reverse=descending)
    page.one("input[aria-label='Search: Pairwise effects']").send_keys("r&d script")
    assert page.texts(f"{table} td:first-child") == ["</script> – R&D"]
    page.one(f"{table} td button").send_keys(Keys.ENTER)
    assert page.one("#detail h3").text.endswith("</script> – R&D")


def test_the_page_has_its_sections_and_names_as_typed(run, page):
    page.open(run.folder / "report.html")
    assert [heading for heading in page.texts("h2") if heading != "Warnings"] == [
        "Findings", "Network", "Effects", "Bootstrap", "Stability", "Centrality", "Predictability", "Methods",
        "Reproduce"]
    assert all(name in " ".join(page.texts("#explorer .node text, #items li")) for name in NAMES)
    assert page.texts("table[aria-label^=Predictability] td:first-child") == NAMES
    assert page.texts("pre")[0].splitlines() == [
        "mnm fit data.csv --moderators age -o model.h5", "mnm bootstrap model.h5 --replicates 30 -o boot.h5",
        "mnm bootstrap model.h5 --replicates 30 --drop-cases -o drop.h5"]
    methods = page.one("#methods-text").text
    assert "600 cases" in methods and "γ = 0.5" in methods and "30 bootstrap samples" in methods
    for reference in page.texts(".references li"):
        assert re.search(rf"{reference.split(',')[0]}[^;)]*, {re.search(r'[0-9]{4}', reference)[0]}", methods)


def test_on_a_phone_the_sliders_are_in_view_with_the_network(mnm, page):
    write_csv(mnm.folder / "data.csv", mixed())
    mnm("fit", "data.csv", "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    phone = {"width": 375, "height": 640, "deviceScaleFactor": 1, "mobile": True}
    page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        page.open(mnm.folder / "report.html")
        assert page.script("return document.documentElement.scrollWidth") == phone["width"]
        assert len(page.all(".moderator")) > 4
        for control in page.all(".moderator"):
            network, own = page.script("""arguments[0].scrollIntoView({block: "end"});
                return [document.querySelector("#explorer svg"), arguments[0]].map(e => e.getBoundingClientRect())""",
                                       control)
            assert -1 < network["top"] and network["bottom"] <= own["top"] and own["bottom"] < phone["height"] + 1
    finally:
        page.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_a_saved_figure_is_the_network_as_shown(run, page):
    page.open(run.folder / "report.html")
    value = page.hold("age", 0.9)
    page.script("""window.saved = [];
        const create = URL.createObjectURL;
        URL.createObjectURL = blob => (saved.push(blob), create(blob));
        HTMLAnchorElement.prototype.click = () => window.done?.();""")
    page.press("Save SVG", "#explorer")
    picture = ElementTree.fromstring(page.script("return saved[0].text()"))
    assert f"Held at age = {value}" in "".join(picture.itertext())
    assert all(name in " ".join(" ".join(picture.itertext()).split()) for name in NAMES)
    assert page.driver.execute_async_script("""window.done = () => arguments[0](saved.at(-1).type);
        document.querySelector("#explorer [aria-label^='Save PNG']").click()""") == "image/png"


def test_warnings_follow_the_findings(mnm, page):
    write_csv(mnm.folder / "data.csv", conflicting())
    mnm("fit", "data.csv", "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    page.open(mnm.folder / "report.html")
    assert page.texts("h2")[:2] == ["Findings", "Warnings"] and page.all(".findings a[href='#warnings']")
    assert "disagree about the direction" in page.one(".findings").text
    assert sum("sign conflict" in warning.lower() for warning in page.texts("ul.warnings li")) == 1
    values = {"z": page.hold("z", 1)}
    assert page.weights(["x", "y", "z"]) == conditioned(mnm, values)


def test_a_thousand_variables_need_only_their_first_rows(mnm, page):
    data = {}
    for block in range(200):
        data.update(moderated([f"{letter}{block}" for letter in "abcdm"], rows=250, seed=block))
    write_csv(mnm.folder / "data.csv", data)
    mnm("fit", "data.csv", *(f"--triple=c{block},d{block},m{block}" for block in range(200)), "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    page.open(mnm.folder / "report.html")
    assert len(page.all("table[aria-label^=Centrality] tbody tr")) == 25
    assert len(page.all(".moderator:not([hidden])")) == 12
    name = page.texts(".moderator strong")[-1]
    page.one("input[aria-label='Find a moderator']").send_keys(name)
    assert name in page.texts(".moderator:not([hidden]) strong")
    values = {name: page.hold(name, 0.8)}
    assert page.weights(list(data)) == conditioned(mnm, values)
    assert page.all("#explorer svg.zoomed")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_a_print_has_all_rows_and_a_head_on_each_page(mnm, page):
    write_csv(mnm.folder / "data.csv", moderated([f"item{i}" for i in range(20)]))
    mnm("fit", "data.csv", "--select", "none", "--moderators", "none", "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    page.open(mnm.folder / "report.html")
    pdf = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    row = r"item\d+ – item\d+ +−?\d\.\d{3}"
    assert len(re.findall(row, text.decode())) == 190
    sheets = [sheet for sheet in text.decode().split("\f") if re.search(row, sheet)]
    assert len(sheets) > 1 and all(re.search("Effect +Weight", sheet) for sheet in sheets)


def test_it_holds_no_rows(mnm):
    data = moderated(NAMES)
    write_csv(mnm.folder / "data.csv", data)
    mnm("fit", "data.csv", "--transform", "nonparanormal", "-o", "model.h5")
    mnm("report", "model.h5", "-o", "report.html")
    numbers = set(re.findall(r"\d+\.\d+", (mnm.folder / "report.html").read_text()))
    assert not numbers & {str(abs(value)) for column in data.values() for value in column if round(value, 4) != value}


@pytest.mark.parametrize("command, title", [
    ("fit data.csv --moderators none --no-store-data", "Network model"),
    ("fit data.csv --threshold hw --gamma 500", "Moderated network model"),
    ("compare data.csv --method nct --split all --permutations 20", "Network Comparison Test"),
    ("compare data.csv --method fgl --split age", "Fused graphical lasso"),
    ("study --methods MNM1 --sizes 92,280 --replications 2", "Simulation study"),
    ("power {root}/jobs/models/paper.toml --sizes 100,200 --replications 3", "Power analysis"),
])
def test_every_kind_of_result_has_a_report(run, page, root, command, title):
    run(*(word.format(root=root) for word in command.split()), "-o", "other.h5")
    run("report", "other.h5", "-o", "other.html")
    page.open(run.folder / "other.html")
    assert page.one("h1").text == title
    assert page.all("figure svg") and page.all("tbody tr") and page.all(".references li")
    assert max(len(head.find_elements("css selector", "th")) for head in page.all("thead")) <= 8  # To fit on paper.


def overlapping_labels(mnm, page, pictures):
    """Those that meet another or the edge of their picture, in the browser's fonts."""
    markup = [mnm("plot", "model.h5", *options.split(), "-o", "/dev/stdout").stdout.split("\n", 1)[1]
              for options in pictures]
    (mnm.folder / "pictures.html").write_text("<!DOCTYPE html><meta charset=utf-8>" + "".join(markup), encoding="utf-8")
    page.open(mnm.folder / "pictures.html")
    return page.script("""
        const faults = [];
        for (const picture of document.querySelectorAll("svg")) {
            const frame = picture.getBoundingClientRect();
            const labels = [...picture.querySelectorAll("text")].map(e => [e.textContent, e.getBoundingClientRect()]);
            labels.forEach(([text, a], i) => {
                if (a.left < frame.left || a.right > frame.right || a.bottom > frame.bottom) faults.push([text]);
                for (const [other, b] of labels.slice(0, i)) {
                    const overlap = a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
                    if (overlap) faults.push([text, other]);
                }
            });
        }
        return faults;""")


@pytest.mark.parametrize("variables", [5, 13, 40])
def test_no_labels_overlap_in_a_browsers_fonts(mnm, page, variables):
    names = [f"{('worry', '不安と緊張', 'Feeling overwhelmed', 'WWW')[i % 4]} {i}" for i in range(variables)]
    write_csv(mnm.folder / "data.csv", moderated(names))
    mnm("fit", "data.csv", "-o", "model.h5")
    huddle = [{"name": name, "x": 45 * (i % 6), "y": 45 * (i // 12)} for i, name in enumerate(names)]
    (mnm.folder / "huddle.json").write_text(json.dumps({"positions": huddle}))
    assert overlapping_labels(mnm, page, [
        "--edge-labels --predictability", "--kind nodewise --edge-labels", "--kind conditioned", "--kind curve",
        "--kind factors --edge-labels --layout huddle.json", "--kind centrality", "--kind histograms"]) == []


def test_no_labels_overlap_when_names_are_whole_questions(mnm, page):
    data = mixed()
    data["site"] = [f"Outpatient clinic of the hospital in {site}" for site in data["site"]]
    data["age"] = [f"group {int(abs(1000 * age)) % 12}" for age in data["age"]]
    names = ["I felt that I could not shake off the blues", "Everything_I_did_was_an_effort_in_the_past_week",
             "不安と緊張を感じることが過去一週間にありましたか", "W" * 40, "visits", "sex", "Recruitment site", "age"]
    write_csv(mnm.folder / "data.csv", dict(zip(names, data.values())))
    mnm("fit", "data.csv", "--moderators", "7", "-o", "model.h5")
    assert overlapping_labels(mnm, page, [
        "--edge-labels", "--by 7", "--variables 1,2,7", "--variables 3,4,8", "--kind histograms",
        *(f"--kind scatter --variables {triple}" for triple in ("1,2,3", "4,7,8", "2,6,4"))]) == []


@pytest.fixture(scope="module")
def diaries(module_mnm, root):
    fit = ("fit", root / "tests/portable/esm_planted.csv", *OCCASIONS, "--threads", 1)
    module_mnm(*fit, "--lags", "1,2", "-o", "lagged.h5")
    module_mnm(*fit, "--lags", 1, "--time", "day", "--bandwidth", 0.4, "--points", 5, "-o", "series.h5")
    for name in ("lagged", "series"):
        module_mnm("report", f"{name}.h5", "-o", f"{name}.html")
    return module_mnm


def arrows_shown(page):
    titles = page.script("""return [...document.querySelectorAll("#explorer .effect")]
        .filter(e => getComputedStyle(e).display !== "none").map(e => e.querySelector("title").textContent)""")
    return {title.split(": ")[0]: float(title.split(": ")[1].replace("−", "-")) for title in titles}


def arrows_of(model):
    lag = " (lag {lag})" if len(model["options"]["lags"]) > 1 else ""
    return pytest.approx({f"{' × '.join(e['variables'])} → {e['response']}{lag.format(**e)}": e["weight"]
                          for e in model["effects"]}, abs=6e-4)


def test_a_slider_holds_a_lagged_moderator_as_condition_does(page, diaries):
    page.open(diaries.folder / "lagged.html")
    assert arrows_shown(page) == arrows_of(diaries.json("lagged.h5"))
    value = page.hold("earlier c", 0.8)
    diaries("condition", "lagged.h5", "--at", f"c={value}", "-o", "held.h5")
    assert arrows_shown(page) == arrows_of(diaries.json("held.h5"))
    page.press("a → b (lag 1)", "#changes")
    assert page.texts("#detail h3") == ["Lagged effect: a → b (lag 1)"]
    assert "earlier c, from the person's mean" in page.texts("#detail svg text")


def test_the_slider_for_time_shows_each_model(page, diaries):
    page.open(diaries.folder / "series.html")
    assert arrows_shown(page) == arrows_of(diaries.json("series.h5", "--at-time", 0.5))
    page.one("#time input").send_keys(Keys.END)
    assert arrows_shown(page) == arrows_of(diaries.json("series.h5", "--at-time", 1))
    value = page.hold("earlier c", 0.2)
    page.one("#time input").send_keys(Keys.HOME)
    diaries("condition", "series.h5", "--at-time", 0, "--at", f"c={value}", "-o", "held.h5")
    assert arrows_shown(page) == arrows_of(diaries.json("held.h5"))
    page.press("a → b", "#changes")
    assert "Time" in page.texts("#detail svg text")


@pytest.mark.parametrize("part, said, unsaid", [
    ("lagged.h5", ["6 variables from 1769 rows of 60 people", "itself included, at lag 1 and 2", "each person's mean",
                   "contemporaneous network"], ["AND rule", "nodewise estimates", "[t-", "weighted"]),
    ("lagged.h5 --network contemporaneous", ["residuals", "AND rule"], ["itself included", "Predictability"]),
    ("lagged.h5 --network between", ["60 cases", "people's means"], ["subtracted", "Lags"]),
    ("series.h5", ["5 evenly spaced times", "bandwidth 0.4"], ["Predictability", "contemporaneous"]),
])
def test_the_methods_of_repeated_measures(diaries, part, said, unsaid):
    diaries("report", *part.split(), "-o", "part.html")
    text = html.unescape(re.search('id="methods-text">(.*?)</', (diaries.folder / "part.html").read_text())[1])
    assert [words for words in said + unsaid if words in text] == said
