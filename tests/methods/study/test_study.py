"""mnm study and mnm power. The bounds are the paper's figures, widened by the error of so few replications."""
import csv
import io

import h5py
import pytest

from published import paired_cells

TYPES = ["pairwise_unmoderated", "pairwise_moderated", "moderation_partial", "moderation_full"]
TINY = ["--sizes", "100,400", "--replications", 3]


def table(mnm, *args):
    return list(csv.DictReader(io.StringIO(mnm("export", *args, "--format", "csv").stdout)))


def figures_of(mnm, name):
    """A table of the latest study, by effect type, measure, method and n."""
    return {(row["effect_type"], row["measure"], row["method"], int(row["n"])): float(row["value"] or "nan")
            for row in table(mnm, "study.h5", "--table", name)}


def study(mnm, *options, name="recovery", **run):
    mnm("study", *options, "-o", "study.h5", **run)
    return figures_of(mnm, name)


@pytest.fixture(scope="module")
def small(module_mnm):
    return study(module_mnm, "--methods", "MNM1,MNM2,MNM3,NCT1,FGL1", "--sizes", "92,407,858", "--replications", 30,
                 "--as-published")


def moderation(cells, method, n):
    return sum(cells[kind, "sensitivity", method, n] for kind in TYPES[2:]) / 2


@pytest.mark.parametrize("method, middle, precision", [
    ("MNM1", (0.68, 0.95), (0.93, 1)),
    ("MNM2", (0.68, 0.95), (0.85, 1)),
    ("MNM3", (0.42, 0.76), (0.95, 1)),
    ("NCT1", (0.22, 0.54), (0.92, 1)),
    ("FGL1", (0.43, 0.75), (0.57, 0.75)),
])
def test_moderation_is_found_as_in_the_paper(small, method, middle, precision):
    assert moderation(small, method, 92) < 0.12
    assert middle[0] < moderation(small, method, 407) < middle[1]
    assert moderation(small, method, 858) > 0.78
    assert precision[0] <= small["moderation_full", "precision", method, 858] <= precision[1]


def test_types_and_methods_rank_as_in_the_paper(small):
    for method in ("MNM1", "MNM2", "MNM3"):
        assert small[TYPES[0], "sensitivity", method, 407] < small[TYPES[1], "sensitivity", method, 407]
        assert small[TYPES[0], "sensitivity", method, 858] > 0.88
        assert small[TYPES[0], "precision", method, 858] > 0.9
    assert moderation(small, "MNM3", 407) < moderation(small, "MNM1", 407)
    assert small[TYPES[2], "sensitivity", "FGL1", 407] > small[TYPES[3], "sensitivity", "FGL1", 407] + 0.4


def test_every_cell_agrees_with_the_published_one(small, module_mnm, shared):
    module_mnm("export", "study.h5", "-o", "study.csv")
    ours, published = module_mnm.folder / "study.csv", shared / "reference/study/published.csv"
    assert ours.read_text().splitlines()[0] == published.read_text().splitlines()[0]
    pairs = paired_cells(ours, published)
    assert len(pairs) == 72
    assert {key: pair for key, pair in pairs.items() if pair.outside} == {}


def test_show_and_the_file_hold_the_exported_figures(small, module_mnm):
    shown = module_mnm("show", "study.h5").stdout.split("fully moderated edges")[1].splitlines()
    assert shown[1].split() == ["measure", "method", "92", "407", "858"]
    assert shown[2].split()[2:] == [f"{small[TYPES[3], 'sensitivity', 'MNM1', n]:.2f}" for n in (92, 407, 858)]
    with h5py.File(module_mnm.folder / "study.h5") as file:
        assert list(file["recovery/value"]) == pytest.approx(list(small.values()), nan_ok=True)
    result = module_mnm.json("study.h5")
    assert result["options"]["as_published"] and len(result["rejected"]) == 30
    assert 0.1 < min(result["rejected"]) < max(result["rejected"]) < 0.8


def test_trying_every_split_costs_precision(mnm):
    cells = study(mnm, "--methods", "NCT1,NCT2,FGL1,FGL2", "--sizes", 1245, "--replications", 4, "--permutations", 200)
    for method in ("NCT", "FGL"):
        assert moderation(cells, method + "2", 1245) > 0.8
        precision = [cells[TYPES[3], "precision", method + version, 1245] for version in "12"]
        assert 0.15 < precision[1] < 0.45 < precision[0]


def test_the_published_rule_of_the_nct_is_stricter(mnm):
    options = ["--methods", "NCT1", "--sizes", 407, "--replications", 12]
    assert moderation(study(mnm, *options), "NCT1", 407) > \
        moderation(study(mnm, *options, "--as-published"), "NCT1", 407) + 0.1


def test_figures_depend_on_neither_ranks_nor_other_methods(mnm):
    options = ["--methods", "MNM3,FGL1,NCT1", "--permutations", 50, *TINY]
    alone = study(mnm, *options, "--threads", 1)
    content = (mnm.folder / "study.h5").read_bytes()
    study(mnm, *options, ranks=3)
    assert (mnm.folder / "study.h5").read_bytes() == content
    part = study(mnm, "--methods", "FGL1", "--sizes", 400, "--replications", 3)
    assert part == pytest.approx({key: alone[key] for key in part}, nan_ok=True)


def test_the_design_and_the_fit_can_be_changed(mnm):
    options = ["--methods", "MNM3", "--sizes", 400, "--replications", 8, "--graph-size", 8, "--edges-per-type", 1]
    usual = moderation(study(mnm, *options), "MNM3", 400)
    assert moderation(study(mnm, *options, "--effect-size", 0.05), "MNM3", 400) < 0.1 < usual
    assert moderation(study(mnm, *options, "--effect-size", -0.2, "--gamma", 0, "--rule", "or"), "MNM3", 400) > usual


def test_the_appendix_experiments(mnm, root):
    cells = {}
    for design, replications in (("isolated", 100), ("neighbors", 60)):
        mnm("run", root / f"jobs/study-{design}.toml", "--dry-run")
        figures = study(mnm, "--design", design, "--sizes", "280,407", "--replications", replications)
        for (kind, measure, _, _), value in figures.items():
            if measure == "sensitivity":
                cells[kind] = cells.get(kind, 0) + value / 2
    assert cells[TYPES[1]] > cells[TYPES[0]] + 0.05 and cells[TYPES[2]] > cells[TYPES[3]] + 0.05
    # The gain from further neighbours takes hundreds of replications to show: see docs/reference/validation.md.
    assert all(0.3 < cells[f"neighbors_{count}"] < 0.65 for count in range(1, 5))


def test_false_alarms_on_skewed_items_are_counted(mnm):
    options = ["--design", "null", "--methods", "MNM3", "--sizes", 300, "--replications", 20]
    key = ("moderation", "any_false_finding", "MNM3", 300)
    assert study(mnm, *options, name="errors")[key] <= 0.15
    assert study(mnm, *options, "--select", "none", name="errors")[key] == 1


def test_fdr_methods_report_their_error_rates(mnm):
    cells = study(mnm, "--methods", "MNM3,FDR3", "--sizes", 858, "--replications", 5, "--fdr", 0.04, name="errors")
    assert mnm.json("study.h5")["options"]["fit"]["fdr"] == 0.04
    assert cells["moderation", "false_discovery_share", "FDR3", 858] < 0.15
    assert 0.8 <= cells["moderation", "coverage", "FDR3", 858]
    assert cells["moderation", "coverage_all", "FDR3", 858] <= cells["moderation", "coverage", "FDR3", 858]
    assert ("moderation", "coverage", "MNM3", 858) not in cells


def test_fdr_finds_twice_as_much_within_its_error_rate(mnm):
    found = study(mnm, "--methods", "FDR3", "--sizes", "133,280,407,858")
    assert moderation(found, "FDR3", 280) >= 0.5 and moderation(found, "FDR3", 407) >= 0.8
    errors = figures_of(mnm, "errors")
    for kind in ("pairwise", "moderation"):
        assert all(errors[kind, "false_discovery_share", "FDR3", n] <= 0.07 for n in (133, 280, 407, 858))
        assert 0.92 <= errors[kind, "coverage", "FDR3", 858] <= 0.97


def test_fdr_raises_few_false_alarms_on_skewed_items(mnm):
    cells = study(mnm, "--design", "null", "--methods", "FDR3", "--sizes", 280, name="errors")
    assert cells["moderation", "any_false_finding", "FDR3", 280] <= 0.1


@pytest.mark.parametrize("options, message", [
    (["--methods", "MNM4"], "MNM4"),
    (["--sizes", "5"], "--sizes"),
    (["--edges-per-type", 5], "15 random edges do not fit"),
    (["--effect-size", 0.9, *TINY], "Lower --effect-size"),
    (["--effect-size", 0], "--design null"),
    (["--select", "none"], "30 rows, the smallest of --sizes"),
    (["--graph-size", 5000, "--sizes", 1000000, "--methods", "FDR3"], "of memory"),
    (["--select", "fdr"], "FDR1"),
    (["--design", "neighbors", "--methods", "FGL1"], "looks for moderation"),
    (["--design", "isolated", "--graph-size", 9], "--graph-size"),
    (["--methods", "MNM1", "--permutations", 10], "NCT1"),
])
def test_a_study_that_cannot_run_is_refused(mnm, options, message):
    assert message in mnm.refuses("study", *options, "-o", "study.h5")
    assert not (mnm.folder / "study.h5").exists()


def test_power_grows_with_the_sample_and_the_effect(mnm):
    (mnm.folder / "model.toml").write_text(
        'variables = 7\neffects = [{variables = [1, 2], weight = -0.4}, {variables = [3, 4], weight = 0.01},\n'
        '{variables = [5, 6, 7], weight = 0.2}]')
    printed = mnm("power", "model.toml", "--sizes", "800,50,200", "--replications", 40, "-o", "power.h5").stdout
    assert mnm("show", "power.h5").stdout.startswith(printed) and "over 800" in printed
    result = mnm.json("power.h5")
    strong, faint, triple = result["effects"]
    assert result["options"]["sizes"] == [50, 200, 800] and triple["variables"] == ["V5", "V6", "V7"]
    assert strong["power"][0] < 0.7 and strong["power"][1] > 0.9 and 50 < strong["rows_needed"] < 200
    assert faint["power"][2] < 0.1 and faint["rows_needed"] is None
    assert triple["power"][1] < 0.5 and 400 < triple["rows_needed"] <= 800
    assert [float(row["power"]) for row in table(mnm, "power.h5")[6:]] == triple["power"]
    assert all(float(row["precision"]) > 0.9 for row in table(mnm, "power.h5", "--table", "precision")[2::3])
    with h5py.File(mnm.folder / "power.h5") as file:
        assert [list(file["power"][name][6:]) for name in ("effect", "n", "value")] == \
            [[2, 2, 2], [50, 200, 800], triple["power"]]
    assert str(triple["rows_needed"]) in mnm("show", "power.h5", "V7", "V5", "V6").stdout


def test_power_of_a_fitted_model_uses_its_options(mnm, root):
    mnm("simulate", root / "jobs/models/groups.toml", "--rows", 1500, "-o", "data.csv")
    mnm("fit", "data.csv", "--categorical", "group", "--count", "visits", "--moderators", "group", "-o", "model.h5")
    command = ["power", "model.h5", "--sizes", "10,2000", "--replications", 6, "--gamma", 0.25, "-o", "power.h5"]
    mnm(*command)
    result = mnm.json("power.h5")
    assert (result["options"]["fit"]["moderators"], result["options"]["fit"]["gamma"]) == (["group"], 0.25)
    assert [effect["variables"] for effect in result["effects"]] == \
        [effect["variables"] for effect in mnm.json("model.h5")["effects"]]
    assert result["effects"][-1]["power"] == [0, 1]
    mnm(*command, ranks=2)
    assert mnm.json("power.h5") == result


def test_samples_that_cannot_be_fitted_are_reported(mnm):
    (mnm.folder / "rare.toml").write_text(
        'variables = 3\neffects = [{variables = [1, 2], weight = 0.5}]\n'
        'variable.V3 = {type = "categorical", categories = ["no", "yes"], intercepts = [0, -6]}')
    done = mnm("power", "rare.toml", "--sizes", "20,4000", "--replications", 4, "-o", "power.h5")
    assert "4 of the 4 samples of 20 rows could not be fitted" in done.stderr
    assert mnm.json("power.h5")["effects"][0]["power"] == [0, 1]
