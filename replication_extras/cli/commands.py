"""What each command does. Modules that draw are imported late, to keep the start quick."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import fields, replace

from replication_extras import analysis, datasets, readers
from replication_extras.analysis import summary
from replication_extras.cli.arguments import SEARCH_DEFAULTS
from replication_extras.cli.output import Output
from replication_extras.datasets import fetching
from replication_extras.readers import Options


def tell(message: str) -> None:
    """Write to standard error."""
    print(f"replication: {message}", file=sys.stderr)


def analyse(arguments: Namespace) -> int:
    """Read a user's contacts, give the verdict, and then run the paper's method."""
    from replication_extras.analysis import report, wording

    out, chosen = arguments.out, vars(arguments)
    search = {name: chosen[name] for name in SEARCH_DEFAULTS}
    if arguments.verdict_only and search != SEARCH_DEFAULTS:
        raise ValueError(
            "--method, --penalty, --min-length and --max-length belong to the paper's method, "
            "which --verdict-only skips; the verdict's own option is --min-regime"
        )
    if arguments.max_length is not None and arguments.method != "optimal":
        raise ValueError("--max-length needs --method optimal")
    if arguments.max_length is not None and arguments.max_length < arguments.min_length:
        raise ValueError(f"--max-length must be at least --min-length, {arguments.min_length}")
    if out is not None:
        output = Output(out, report.is_ours, [arguments.file, arguments.events])
        output.check(report.VERDICT_NAMES if arguments.verdict_only else report.NAMES)
    options = {field.name: chosen[field.name] for field in fields(Options)}
    net, reading = readers.read_with_notes(arguments.file, **options)
    if 1 < len(net) < arguments.min_length:
        raise ValueError(
            f"there are {len(net)} snapshots, fewer than one segment of "
            f"--min-length {arguments.min_length}"
        )
    events = None
    if arguments.events is not None:
        events, outside = readers.place_events(
            arguments.events, net.times, reading, Options(**options)
        )
        if outside:
            note = f"events outside the contacts' times were left out: {outside}"
            reading = replace(reading, notes=(note, *reading.notes))
    if not arguments.json:
        print(*reading.lines(), wording.network_line(net), sep="\n", flush=True)
    for doubt in reading.doubts if arguments.json else ():  # the lines above hold them otherwise
        tell(f"warning: {doubt}")
    result, progress = None, not arguments.quiet
    try:
        verdict = analysis.judge(net, events, arguments.tolerance, arguments.min_regime, progress)
        if not arguments.json:
            print("", *wording.verdict_lines(verdict), "", sep="\n", flush=True)
        if not arguments.verdict_only:
            if not arguments.json:
                print("The paper's method (--verdict-only skips it)", flush=True)
            result = analysis.analyse(
                net, events, arguments.tolerance, progress, n_jobs=arguments.jobs, **search
            )
    except ValueError as error:
        raise ValueError(f"{arguments.file}: {error}") from error
    if out is not None:
        output.write(report.files(verdict, result, reading))
    if arguments.json:
        print(summary.as_json(verdict, result, reading))
    else:
        if result is not None:
            print(*summary.findings(verdict, result), "", sep="\n")
        where = out / "report.html" if out is not None else "not written; ask with --out DIR"
        print(f"Report: {where}")
    return 0


def reproduce(arguments: Namespace) -> int:
    """Run the paper's application."""
    from replication_extras.paper import authors, claims, reproduce, results, source

    options = {field.name: vars(arguments)[field.name] for field in fields(Options)}
    output = Output(arguments.out, reproduce.is_ours, [arguments.data])
    output.check(reproduce.NAMES)
    if arguments.data is not None:
        net, label = source.supplied(arguments.data, **options), source.SUPPLIED
    elif Options(**options) != Options():
        raise ValueError("--start and the other options for reading need --data")
    else:
        net, label, reason = source.network()
        if reason:
            tell(f"{reason}.\nUsing a SYNTHETIC stand-in, on which no claim is judged.")
    nearness = "" if label == source.STAND_IN else authors.nearness(net)
    print(f"Data: {label}; {net.n_nodes} nodes, {len(net)} days, {net.n_links:,} link-days")
    if nearness:
        print(nearness)
    for row in authors.table_1().itertuples():
        print(
            f"Table I from the authors' Figure 2: {row.model} {row.ours:.2f} +- {row.error:.2f}, "
            f"published {row.published:.2f}",
            flush=True,
        )

    jobs, progress = arguments.jobs, not arguments.quiet
    tables = results.compute(net, jobs, progress)
    controls = claims.run_controls(net, jobs, progress=progress) if arguments.controls else None
    rows = claims.judge(tables, label, controls)
    output.write(reproduce.files(tables, label, rows, nearness))
    print(
        f"Claims: {claims.tally(rows)}", *(f"  {line}" for line in claims.tallies(rows)), sep="\n"
    )
    print(f"Report: {arguments.out / 'report.md'}")
    return 0


def data(_: Namespace) -> int:
    """Show the state of each file, after fetching what is missing."""
    print(f"Folder: {fetching.folder()}")
    complete = True
    for name, copies in datasets._COPIES.items():
        for fault in fetching.fetch_fullest(copies):
            tell(fault)
            complete = False
        states = (f"{copy.local.name} {copy.status()}" for copy in copies)
        print(f"{name}: {'; its second copy '.join(states)}", flush=True)
    return 0 if complete else 1
