"""How soon a proof comes, beside other exact methods, and how far in k proofs reach."""

import statistics
from collections import defaultdict

from bench_graphs import OBJECTIVES, by_band, duration, print_table, shown, solve
from bench_maxsat import maxsat_optimum

import nx_almosttree as nxa

MOST_K_FOR_PEERS = 25
K_IN_A_POINT = 5


def time_to_proof(cases, options):
    cases = [case for case in cases if case.k <= MOST_K_FOR_PEERS]
    names = ["auto", "exhaustive", "triangle", "MaxSAT"]
    proofs = {name: {} for name in names}
    for case in shown(cases, "proof"):
        for name in names:
            if proof := _prove(case, name, options.time_limit):
                proofs[name][case] = proof
        values = {name: found[case][0] for name, found in proofs.items() if case in found}
        if len(set(values.values())) > 1:
            raise AssertionError(f"the exact methods disagree on {case.name}: {values}")
    rows = [
        [label, len(band)]
        + [_cell([proofs[name][c][1] for c in band if c in proofs[name]]) for name in names]
        for label, band in by_band(cases)
    ]
    print_table("One-page crossings proved (their median time)", ["k", "graphs", *names], rows)


def _prove(case, method, limit):
    if method == "MaxSAT":
        return maxsat_optimum(case.graph, limit)
    try:
        drawing, seconds = solve(case, "cr1", limit, method)
    except nxa.KernelTooLarge:
        return None
    return (drawing.crossings, seconds) if drawing.is_optimal else None


def _cell(times):
    return f"{len(times)} ({duration(statistics.median(times))})" if times else "0"


def reach(cases, options):
    times = {objective: {} for objective in OBJECTIVES}
    for case in shown(cases, "reach"):
        for objective in OBJECTIVES:
            drawing, seconds = solve(case, objective, options.time_limit)
            if drawing.is_optimal:
                times[objective][case] = seconds
    rows = [
        [label, len(band)]
        + [_cell([t[case] for case in band if case in t]) for t in times.values()]
        for label, band in by_band(cases)
    ]
    print_table("Proved by auto (their median time)", ["k", "graphs", *OBJECTIVES], rows)
    if options.plot:
        _plot(cases, times, options)


def _plot(cases, times, options):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    groups = defaultdict(list)
    for case in cases:
        groups[(case.k - 1) // K_IN_A_POINT].append(case)
    ks = [statistics.fmean(case.k for case in group) for group in groups.values()]
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for (objective, proved), marker in zip(times.items(), "os^D", strict=True):
        pages, minimize = OBJECTIVES[objective]
        shares = [100 * statistics.fmean(c in proved for c in group) for group in groups.values()]
        label = f"{objective}: {minimize.replace('_', ' ')}, {('one page', 'two pages')[pages - 1]}"
        axes.plot(ks, shares, marker=marker, fillstyle="none", label=label, clip_on=False)
    axes.set(
        xlabel="k, the largest cyclomatic number of a block",
        ylabel=f"proved within {options.time_limit:g} s (%)",
        xlim=(0, None),
        ylim=(0, 100),
    )
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    with rc_context({"svg.hashsalt": "reach"}):
        figure.savefig(options.plot, metadata={"Date": None})
