"""Turn the checker on ourselves: each crossing number that a test has proved is certified too."""

from fractions import Fraction
from functools import partial

import pytest

from nx_almosttree._certificates.certifier import Certifier
from nx_almosttree._core import pipeline
from nx_almosttree._core.drawing import exact_bounds, weights_of
from nx_almosttree._core.parallel import Clock

# On one page and with no weights or order, a graph this small must be certified in full. Any other
# gets only a moment.
MOST_EDGES_IN_FULL = 30


@pytest.fixture(autouse=True, scope="session")
def certify_every_proof():
    best_drawing = pipeline.best_drawing

    def audited(source, solver, fit_pages, options, proof_is_enough, certify=None):
        if certify is None and options.minimize == "crossings":
            # Not the certifier's solver: a test must run the very code that a caller would.
            certify = partial(audit, Certifier(solver, options.seed))
        return best_drawing(source, solver, fit_pages, options, proof_is_enough, certify)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "best_drawing", audited)
        yield


def audit(certifier, found, clock):
    """The certifier raises if the checker refuses its proof, or counts the drawing otherwise."""
    drawing = found.drawing
    if drawing.is_optimal:
        has_order = found.constraints is not None and len(found.constraints.sequence)
        is_small = len(found.graph.tails) <= MOST_EDGES_IN_FULL
        must_be_full = drawing.pages == 1 and is_small and not has_order
        must_be_full &= weights_of(drawing) is None
        certificate = certifier(found, Clock(), takes_extra_time=must_be_full).certificate
        certified, cost = Fraction(certificate["lower_bound"]), exact_bounds(drawing)[1]
        assert certified == cost if must_be_full else certified <= cost
    return drawing
