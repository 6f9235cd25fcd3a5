"""Every public function has an example that runs."""

import doctest
import inspect

import pytest

import replication as rp

PUBLIC = [getattr(rp, name) for name in rp.__all__]
PUBLIC += [getattr(rp.datasets, name) for name in rp.datasets.__all__]
PUBLIC += [
    each
    for name, each in vars(rp.diagnostics).items()
    if not name.startswith("_") and getattr(each, "__module__", "") == rp.diagnostics.__name__
]
WITH_EXAMPLES = [*filter(inspect.isfunction, PUBLIC), rp.TemporalNetwork, rp.Chain, rp.Ensemble]
DATA = {"reality_mining": "mit", "workplace": "workplace"}  # the fixtures that these need


@pytest.mark.parametrize("public", WITH_EXAMPLES, ids=lambda each: each.__name__)
def test_the_example_runs(public, tmp_path, monkeypatch, request):
    if public.__name__ in DATA:
        request.getfixturevalue(DATA[public.__name__])
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(public.__doc__, {"rp": rp}, "example", None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted and not failed
