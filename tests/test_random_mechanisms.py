"""The properties on a few random mechanisms. `benchmarks/random_mechanisms.py` tries thousands."""

from functools import lru_cache

import pytest
from support.properties import SHARES, properties_of, verify
from support.random_mechanisms import HUGE, KINDS, MEMS, Case

import flexctl as fc

SEEDS = range(60)
TRIALS = [(seed, prop) for seed in SEEDS for prop in properties_of(Case(seed))]

# The properties of one seed follow each other, and share its equilibria and linearizations.
case_of = lru_cache(maxsize=1)(Case)


@pytest.mark.parametrize(("seed", "prop"), TRIALS, ids=[f"{seed}-{prop.__name__}" for seed, prop in TRIALS])
def test_property(seed, prop):
    verify(prop, case_of(seed))


def test_the_seeds_cover_every_kind_of_part_and_every_property():
    cases = [Case(seed) for seed in SEEDS]
    assert set().union(*(case.kinds for case in cases)) == KINDS
    assert {units for case in cases for units in case.variants} > {MEMS, HUGE}
    assert {prop for _, prop in TRIALS} == set(SHARES)


def test_a_script_builds_its_case():
    case, names = Case(1), {"fc": fc}
    exec(case.script(MEMS), names)
    assert (names["lin"].M0 == case.build(MEMS).lin.M0).all()
