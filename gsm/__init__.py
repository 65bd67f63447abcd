"""Training for generalized spatial modulation: mapping, matrices and channel estimation."""

from eczcs.gsm.comparison import paper_comparisons
from eczcs.gsm.criteria import check_training
from eczcs.gsm.design import design_training
from eczcs.gsm.estimator import estimate_channel, mse_ratio
from eczcs.gsm.export import save_matrix
from eczcs.gsm.mapping import Modulator
from eczcs.gsm.simulation import simulate
from eczcs.gsm.training import Training

__all__ = [
    "Modulator",
    "Training",
    "check_training",
    "design_training",
    "estimate_channel",
    "mse_ratio",
    "paper_comparisons",
    "save_matrix",
    "simulate",
]
