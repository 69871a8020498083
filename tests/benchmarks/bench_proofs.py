"""The default grid of `tornpaper verify`, which runs on one core."""

from measure import once, show

from tornpaper import proofs


def main():
    spent, verdicts = once(proofs.verify)
    assert all(verdict.ok for verdict in verdicts)
    show(f"verify, {len(verdicts):,} obligations", spent, "s", at_most=60)


if __name__ == "__main__":
    main()
