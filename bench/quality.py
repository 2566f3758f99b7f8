"""Plan length at equal time on one thread, beside the peers."""

from statistics import mean

from bench.lab import Case, Lab, gap, print_table


def run(lab: Lab, cases: list[Case]) -> None:
    def race(case: Case) -> tuple[float, float | None, str | None]:
        """Our mean distance, and the best peer's with its name. They run one after the other, under the same noise."""
        ours = mean(lab.ours(case, time_limit=lab.seconds(case), seed=seed) for seed in lab.seeds())
        results = [(lab.peer(case, peer), peer) for peer in case.peers if lab.with_peers]
        best = min(((distance, peer) for distance, peer in results if distance), default=None)
        return (ours, best[0], best[1]) if best else (ours, None, None)

    rows, our_gaps, peer_gaps, leads = [], [], [], []
    for case, (ours, theirs, peer) in zip(cases, lab.each(race, cases), strict=True):
        our_gap, peer_gap = (
            gap(value, case.best_known) if value and case.best_known else None for value in (ours, theirs)
        )
        rows.append([case.name, f"{lab.seconds(case):g}", case.best_known, ours, our_gap, peer, theirs, peer_gap])
        our_gaps += [our_gap] if our_gap is not None else []
        peer_gaps += [peer_gap] if peer_gap is not None else []
        leads += [gap(ours, theirs)] if theirs else []
    print_table(["Instance", "Seconds", "Best known", "Sparehaul", "Gap %", "Best peer", "Its distance", "Gap %"], rows)
    for name, gaps in (("Sparehaul", our_gaps), ("Best peer", peer_gaps)):
        if gaps:
            print(f"{name}: mean gap {mean(gaps):.3f}% on {len(gaps)} of {len(cases)}")
    if leads:
        longer, shorter = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
        print(f"Against the best peer: mean {mean(leads):+.2f}%, from {min(leads):+.2f}% to {max(leads):+.2f}%")
        print(f"Longer on {longer} and shorter on {shorter} of {len(leads)}")
