"""Short campaigns of the fuzzers, and the failures that earlier ones found."""

from pathlib import Path

import pytest

from tests.fuzzing.campaign import Campaign
from tests.fuzzing.judge import examine
from tests.fuzzing.records import recorded
from tests.fuzzing.sandbox import Sandbox
from tests.fuzzing.source.campaign import SourceCampaign


@pytest.mark.parametrize(
    ("kind", "seeds", "undecided_share"),
    [
        *[("tiny", range(first, first + 1500), 0.03) for first in range(0, 4500, 1500)],
        *[("planted", range(first, first + 200), 0.15) for first in range(0, 400, 200)],
    ],
)
def test_no_fault_is_found(kind, seeds, undecided_share):
    campaign = Campaign(kind, seeds)
    assert not campaign.faults, "\n".join(campaign.records)
    assert campaign.verdicts["undecided"] <= undecided_share * campaign.verdicts.total()


@pytest.mark.parametrize(
    ("kind", "seeds", "undecided_share"),
    [("tiny", range(10_000, 11_500), 0.03), ("planted", range(10_000, 10_300), 0.15)],
)
def test_no_fault_is_found_in_the_kernel_alone(kind, seeds, undecided_share):
    campaign = Campaign(kind, seeds, kernel_alone=True)
    assert not campaign.faults, "\n".join(campaign.records)
    assert campaign.verdicts["undecided"] <= undecided_share * campaign.verdicts.total()


@pytest.mark.parametrize("first", [0, 50])
def test_no_fault_is_found_from_source(first):
    campaign = SourceCampaign("source", range(first, first + 50), shrinks=False)
    assert not campaign.faults, "\n".join(campaign.records)
    assert campaign.verdicts["lost by the compiler"] + campaign.verdicts["warned of"] <= 10


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as sandbox:
        yield sandbox


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("regressions/*.fzn")), ids=lambda p: p.stem
)
def test_a_past_failure_stays_fixed(path, sandbox):
    finding = sandbox.call(examine, *recorded(path.read_text()))
    assert not finding.fault, finding.detail
    assert "undecided" not in finding.verdicts
