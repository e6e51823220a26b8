"""The command behind scripts/fuzz."""

import argparse
import sys
import time
import traceback
from collections import Counter
from functools import partial
from pathlib import Path

from tests.fuzzing.campaign import Campaign
from tests.fuzzing.cases import KINDS
from tests.fuzzing.judge import examine
from tests.fuzzing.mixed_judge import examine_mixed
from tests.fuzzing.mixed_models import RandomMixed
from tests.fuzzing.records import recorded
from tests.fuzzing.sandbox import Sandbox
from tests.fuzzing.source.campaign import SourceCampaign


def parse_arguments():
    parser = argparse.ArgumentParser(
        "scripts/fuzz",
        description="Look for wrong answers on random models.",
        epilog="With --sanitised first, the kernel runs under the address and undefined-behaviour checks.",
    )
    add = parser.add_argument
    add("--tiny", type=int, default=0, metavar="N", help="models to compare with brute force")
    add("--planted", type=int, default=0, metavar="N", help="medium models with a planted solution")
    add("--source", type=int, default=0, metavar="N", help="MiniZinc models, for $MINIZINC to compile")
    add("--mixed", type=int, default=0, metavar="N", help="models with continuous variables")
    add("--seed", type=int, default=0, help="the first seed")
    add("--kernel", action="store_true", help="run every model on the kernel alone")
    add("--jobs", type=int, default=1, help="processes")
    add("--save", type=Path, metavar="FOLDER", help="also write each failure to a file here")
    add("--no-shrinking", action="store_true", help="print failures as they were drawn")
    add("--replay", type=Path, nargs="+", default=[], metavar="FILE", help="run saved failures again")
    add("--coverage", action="store_true", help="list the branches and thresholds that the models miss")
    arguments = parser.parse_args()
    if not (arguments.tiny or arguments.planted or arguments.source or arguments.mixed or arguments.replay):
        arguments.tiny, arguments.planted = 5000, 500
    return arguments


def replay(path):
    with Sandbox() as sandbox:
        finding = sandbox.call(examine, *recorded(path.read_text()))
    print(f"{path}: {finding.fault or 'passes'}\n{finding.detail}".strip())
    return not finding.fault


def report(folder, kind, seed, text):
    print(text, flush=True)
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{kind}_{seed}.{'mzn' if kind == 'source' else 'fzn'}").write_text(text)


def fuzz(kind, seeds, arguments):
    started = time.monotonic()
    tell = partial(report, arguments.save, kind)
    fuzzer = SourceCampaign if kind == "source" else Campaign
    campaign = fuzzer(kind, seeds, arguments.jobs, tell, not arguments.no_shrinking, arguments.kernel)
    failures = sum(map(len, campaign.faults.values()))
    print(f"{len(seeds)} {kind} models in {time.monotonic() - started:.0f} s: {failures} failed")
    print("  runs:", ", ".join(f"{count} {verdict}" for verdict, count in campaign.verdicts.most_common()))
    for fault, found in campaign.faults.items():
        print(f"  {len(found)} x {fault}: seeds {', '.join(map(str, found[:8]))}")
    return not failures


def fuzz_mixed(seeds):
    kinds = Counter()
    for seed in seeds:
        try:
            kinds[examine_mixed(seed)] += 1
        except Exception:
            kinds["failed"] += 1
            print(f"% seed {seed}\n{RandomMixed(seed).flatzinc()}{traceback.format_exc(-3)}", flush=True)
    print(f"{len(seeds)} mixed models:", "; ".join(f"{count} {kind}" for kind, count in kinds.most_common()))
    return not kinds["failed"]


def main():
    arguments = parse_arguments()
    counts = {kind: getattr(arguments, kind) for kind in (*KINDS, "source")}
    seeds = {kind: range(arguments.seed, arguments.seed + count) for kind, count in counts.items() if count}
    if arguments.coverage:
        from tests.fuzzing.reach import print_reach

        return print_reach({kind: seeds[kind] for kind in KINDS if kind in seeds})
    passed = [*map(replay, arguments.replay), *[fuzz(kind, seeds[kind], arguments) for kind in seeds]]
    if arguments.mixed:
        passed.append(fuzz_mixed(range(arguments.seed, arguments.seed + arguments.mixed)))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
