import re
import shutil
import subprocess
from itertools import product

import numpy as np
import pandas as pd
import pytest

import replication as rp
from replication_extras.cli import main
from replication_extras.paper import (
    claims,
    figures,
    published,
    recorded,
    reproduce,
    results,
    source,
    tables,
)
from replication_extras.paper.claims.controls import CONTROLS


def folder_of(net, path):
    path.mkdir()
    for day, matrix in enumerate(net.to_array()):
        np.savetxt(path / f"proximity_{day}.csv", matrix, fmt="%d", delimiter=",")
    return str(path)


def test_the_recorded_tables_equal_the_reference(reference):
    two = recorded.read("table_2").set_index("model")
    own = pd.concat([recorded.read("table_1").set_index("model"), two])["consistent_own_breaks"]
    assert own.to_dict() == pytest.approx(reference["paper_search"]["aic"], abs=0.1)
    assert two["consistent"].to_dict() == pytest.approx(reference["authors_breaks"]["aic"], abs=0.1)
    errors = reference["persisting_degree_mse_at_lags_2_and_3"]
    spans = dict(zip(["T1", "T2", "T3"], errors, strict=True))
    for row in recorded.read("table_3").itertuples():
        assert row.consistent == pytest.approx(
            errors[spans[row.period]][row.model][row.lag - 2], abs=1e-4
        )
    days = pd.DatetimeIndex(recorded.read("days")["date"])
    assert published.breaks(days) == reference["authors_breaks"]["breaks"]


def test_the_authors_conventions_equal_direct_sums(markov):
    net = markov(5, 6, 0.3)
    a, T = net.to_array(), 6
    terms = [(a[t % T] * a[(t + 3) % T]).sum(axis=1) for t in range(T + 3 - 1)]
    assert list(tables._overlong_mean(net, 3)) == pytest.approx(np.mean(terms, axis=0))

    alpha, total = -rp.fit(net, "H2nm").node_parameters()["log_x"], 0
    for i, j in zip(*np.triu_indices(5, 1), strict=True):
        every = np.array([a[:, i, j], *product((0, 1), repeat=T)])
        energy = ((alpha[i] + alpha[j]) * every + 2 * every * np.roll(every, 1, axis=1)).mean(
            axis=1
        )
        total -= energy[0] + np.log(np.exp(-energy[1:]).sum())
    assert tables._unscaled_h2nm_aic(net) == pytest.approx(10 - 2 * total)


def test_no_break_is_accepted_when_the_likelihood_is_per_snapshot(mit):
    for model in "H2nm", "H3nm":

        def aic(part, model=model):
            fit = rp.fit(part, model)
            return 2 * fit.n_parameters - 2 * fit.log_likelihood / len(part)

        for stop in 50, 100, 150, 200, 232:
            assert aic(mit[:stop]) < min(
                aic(mit[:t]) + aic(mit[t:stop]) for t in range(2, stop - 1)
            )


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The folder that the command writes for the public data."""
    out = tmp_path_factory.mktemp("written")
    for name, content in reproduce.files(results.read_recorded(), source.PUBLIC).items():
        (out / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return out


def section(folder, title):
    text = (folder / "report.md").read_text(encoding="utf-8")
    return text.split(f"\n## {title}\n")[1].split("\n## ")[0]


def decimals(text):
    """The numbers of a table, which have a decimal point or a comma."""
    return [float(each.replace(",", "")) for each in re.findall(r"\d+(?:[,.]\d+)+", text)]


def test_the_written_report_is_short_shows_everything_and_is_known_again(written):
    text = (written / "report.md").read_text(encoding="utf-8")
    assert len(re.sub(r"(?s)<details>.*?</details>|(?m:^[|!].*?$)", "", text).split()) < 1500
    assert len(re.findall(r"^\| ---", text, re.M)) == 5 and len(re.findall(r"png\)", text)) == 5
    for row in claims.judge(results.read_recorded(), source.PUBLIC).itertuples():
        assert text.count(f"**{row.claim}.** {row.report_verdict}.") == 1

    names = {path.name for path in written.iterdir()}
    assert names == set(reproduce.NAMES) - {"recorded_claims.csv"}
    assert all(map(reproduce.is_ours, written.iterdir()))


@pytest.mark.parametrize(("title", "name"), reproduce.SHOWN.items())
def test_a_table_has_the_same_numbers_in_the_report_the_csv_and_the_latex(written, title, name):
    shown = decimals(" ".join(re.findall(r"^\|.*", section(written, title), re.M)))
    values = pd.read_csv(written / f"{name}.csv").select_dtypes("number").to_numpy().ravel()
    exact = values[~np.isnan(values)]
    assert len(shown) > 10 and (abs(shown - exact) <= np.where(exact < 1e4, 0.005, 0.5)).all()
    assert decimals((written / f"{name}.tex").read_text().split("tabular")[1]) == shown


def test_the_claim_under_table_1_quotes_the_table(written):
    table, fold = section(written, "Table I").split("<details>")
    assert "| 9,888.58 |" in table and "We find: 9,888.58 as above" in fold


def test_the_latex_compiles_and_fits_the_page(written, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    command = ["pdflatex", "-halt-on-error", f"-output-directory={tmp_path}", "report_tables.tex"]
    log = subprocess.check_output(command, cwd=written, stdin=subprocess.DEVNULL, text=True)
    assert "Overfull" not in log and (tmp_path / "report_tables.pdf").exists()


def test_each_figure_is_also_a_vector_file(written):
    for number in figures.TITLES:
        content = (written / f"figure_{number}.pdf").read_bytes()
        assert content.startswith(b"%PDF") and not re.search(rb"/Subtype /(Image|Type3)", content)


def test_a_users_own_latex_or_pdf_is_not_taken_for_ours(tmp_path):
    for name in "report_table_1.tex", "figure_1.pdf":
        (tmp_path / name).write_text("%PDF or a comment")
        assert not reproduce.is_ours(tmp_path / name)


def assert_the_same_verdicts(printed, out):
    """The terminal, the report and ``verdicts.csv`` have the same words in the same order."""
    table = re.findall(r"^\|.*", section(out, "What replicated"), re.M)[2:]
    sheet = pd.read_csv(out / "verdicts.csv", na_filter=False).drop(columns="data")
    terminal = re.findall(r"^(?:\d\.|   \w+:) (.*)", printed, re.M)
    words = [re.findall(r"\w+", " ".join(each)) for each in (table, sheet.stack(), terminal)]
    assert len(table) == 6 and words[0] == words[1] == words[2]


def test_the_stand_in_is_labelled_everywhere_and_judges_nothing(
    no_data, tmp_path, monkeypatch, capsys
):
    short = rp.datasets.stand_in()[:32]
    monkeypatch.setattr(rp.datasets, "stand_in", lambda: short)
    out = tmp_path / "out"
    assert main(["reproduce", "--out", str(out), "--jobs", "1"]) == 0
    printed = capsys.readouterr()
    assert all("SYNTHETIC" in stream for stream in printed) and "H2nm 1656.94" in printed.out
    for name in (*results.NAMES, "claims"):
        assert set(pd.read_csv(out / f"{name}.csv")["data"]) == {source.STAND_IN}
    judged = pd.read_csv(out / "claims.csv").groupby("kind")["verdict"].agg(set)
    assert judged["empirical"] == {"not judged"} and "reproduced" in judged["recount"]
    assert list(pd.read_csv(out / "recorded_claims.csv")["verdict"]) == list(
        claims.judge(results.read_recorded(), source.RECORDED)["verdict"]
    )
    text = (out / "report.md").read_text()
    assert "SYNTHETIC" in text.splitlines()[0]
    assert_the_same_verdicts(printed.out, out)
    assert f"What replicated ({source.RECORDED})" in printed.out
    for name in reproduce.SHOWN.values():
        assert all("SYNTHETIC" in (out / f"{name}.{kind}").read_text() for kind in ("csv", "tex"))
    for number in figures.TITLES:
        assert (
            "SYNTHETIC"
            in figures.draw(number, results.read_recorded(), source.STAND_IN).get_suptitle()
        )


@pytest.mark.parametrize(("n_days", "periods"), [(100, {"T1", "T2"}), (12, set()), (4, set())])
def test_a_folder_of_matrices_goes_through_the_same_pipeline(markov, tmp_path, n_days, periods):
    net, out = markov(12, n_days), tmp_path / "out"
    options = ["--data", folder_of(net, tmp_path / "days"), "--start", "2004-08-30", "--jobs", "1"]
    assert main(["reproduce", "--out", str(out), *options]) == 0
    assert pd.read_csv(out / "table_1.csv")["consistent"][1] == pytest.approx(
        rp.fit(net, "H2nm").aic
    )
    assert set(pd.read_csv(out / "table_3.csv")["period"]) == periods
    pictures = re.findall(r"\((figure_\d\.png)\)", (out / "report.md").read_text())
    assert len(pictures) == 5 and all((out / name).read_bytes()[1:4] == b"PNG" for name in pictures)


def test_a_folder_needs_its_start_and_is_not_written_to(markov, tmp_path, capsys):
    days = folder_of(markov(4, 4), tmp_path / "days")
    assert main(["reproduce", "--out", str(tmp_path), "--data", days]) == 1
    assert main(["reproduce", "--out", days, "--data", days, "--start", "2004-08-30"]) == 1
    assert re.search("go together.*is an input", capsys.readouterr().err, re.S)


def test_a_contact_file_is_read_in_days_and_compared_with_the_authors(markov, tmp_path, capsys):
    net = markov(8, 12, times=pd.date_range("2024-03-01 09:30", periods=12))
    net.to_pandas().to_csv(path := tmp_path / "contacts.csv", index=False)
    command = ["reproduce", "--out", str(out := tmp_path / "out"), "--data", str(path), "--quiet"]
    assert main([*command, "--jobs", "1"]) == 0
    printed = capsys.readouterr().out
    assert "is not the one in the authors' Figure 2. It has 8 nodes" in printed
    assert_the_same_verdicts(printed, out)
    assert "The paper replicates in part" not in (out / "report.md").read_text()
    assert pd.read_csv(out / "models.csv")["aic"][4] == pytest.approx(rp.fit(net, "H2").aic)
    rows = pd.read_csv(out / "claims.csv").set_index("claim")
    assert rows["verdict"].filter(like="on the authors' breaks").item().startswith("not testable")
    assert rows["control"].dropna().str.contains("on the public MIT data").all()

    assert main([*command, "--window", "2D"]) == 1
    assert main(["reproduce", "--out", str(out), "--window", "1D"]) == 1
    assert re.search("whole days.*need --data", capsys.readouterr().err, re.S)


def test_controls_are_run_on_the_users_data_for_the_rules_that_apply_to_it(
    markov, tmp_path, monkeypatch, capsys
):
    for name, control in CONTROLS.items():
        monkeypatch.setitem(CONTROLS, name, control._replace(n_draws=2))
    days, out = folder_of(markov(8, 12), tmp_path / "days"), tmp_path / "out"
    options = ["--data", days, "--start", "2024-03-01", "--controls", "--jobs", "1"]
    assert main(["reproduce", "--out", str(out), *options]) == 0
    assert "Controls: 6 of 6" in capsys.readouterr().err
    rows = pd.read_csv(out / "claims.csv").query("kind == 'empirical'")
    untestable = rows["verdict"].str.startswith("not testable")
    assert 0 < untestable.sum() < len(rows) and rows["control"][untestable].isna().all()
    assert (
        rows["control"][~untestable]
        .str.match(r"With [^,]*, the claim holds in . of 2 tries.")
        .all()
    )
    assert set(rows["beats_control"][~untestable]) == {"no"}  # two draws are too few
    assert set(rows["report_verdict"][~untestable]) == {"Not shown", "Does not replicate"}
