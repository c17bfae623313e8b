"""Write the expected values of packages nn and train, from PyTorch.

Run it in this folder. Each case gives NAME.npz, the weights; NAME-trained.npz,
those after a few steps on one batch; and an entry in goldens.json.
"""

import json
from dataclasses import dataclass, field

import numpy as np
import torch
from torch import Tensor, nn

STEPS, CLASSES, CLASS_WEIGHTS = 3, 3, [1.0, 2.0, 0.5]


class Standardize(nn.Module):
    def __init__(self, channels: int, scale: bool) -> None:
        super().__init__()
        self.register_buffer("mean", torch.randn(channels))
        self.register_buffer("std", torch.rand(channels) + 0.5 if scale else None)

    def forward(self, x: Tensor) -> Tensor:
        x = x.movedim(1, -1) - self.mean
        return (x if self.std is None else x / self.std).movedim(-1, 1)


class Branches(nn.ModuleList):
    def forward(self, x: Tensor) -> Tensor:
        return torch.cat([branch(x) for branch in self], 1)


class Residual(nn.ModuleList):
    def forward(self, x: Tensor) -> Tensor:
        return self[0](x) + self[1](x)


class Dense(nn.Linear):
    def forward(self, x: Tensor) -> Tensor:
        return super().forward(x.flatten(1))


class LSTM(nn.LSTM):
    """Takes the rows of a batch as sequences of 3, 1 and 4 steps."""

    def forward(self, x: Tensor) -> Tensor:
        return torch.cat([nn.LSTM.forward(self, s)[0] for s in x.flatten(1).split([3, 1, 4])])


@dataclass
class Case:
    shape: tuple[int, ...]  # channels last
    layers: list[tuple[dict[str, object], nn.Module]]  # as package nn saves each, and in PyTorch
    sgd: bool = True
    lengths: list[int] = field(default_factory=lambda: [1] * 8)


def cases() -> dict[str, Case]:
    relu, tanh, seq = {"ReLU": {}}, {"Tanh": {}}, nn.Sequential

    def head(inputs: int) -> tuple[dict[str, object], nn.Module]:
        return {"Dense": {"Units": CLASSES}}, Dense(inputs, CLASSES)

    def conv(maps: int, size: int) -> dict[str, object]:
        return {"Conv2D": {"Maps": maps, "Size": [size, size], "Pad": [-1, -1]}}

    return {
        "dense": Case((5,), sgd=False, layers=[
            ({"Standardize": {}}, Standardize(5, scale=True)),
            ({"Dense": {"Units": 20, "NoBias": True}}, Dense(5, 20, bias=False)),
            ({"BatchNorm": {}}, nn.BatchNorm1d(20)),
            (tanh, nn.Tanh()),
            head(20),
        ]),
        "conv1d": Case((41, 3), [
            ({"Center": {}}, Standardize(3, scale=False)),
            ({"Conv1D": {"Maps": 6, "Size": 4, "Pad": -1}}, nn.Conv1d(3, 6, 4, padding="same")),
            ({"BatchNorm": {"Epsilon": 0.01, "Momentum": 0.3}}, nn.BatchNorm1d(6, 0.01, 0.3)),
            (relu, nn.ReLU()),
            ({"MaxPool1D": {"Size": 2}}, nn.MaxPool1d(2)),
            ({"Conv1D": {"Maps": 5, "Size": 3, "Stride": 2, "Pad": 1}}, nn.Conv1d(6, 5, 3, 2, 1)),
            ({"AvgPool1D": {"Size": 3, "Stride": 2, "Pad": 1}}, nn.AvgPool1d(3, 2, 1)),
            head(25),
        ]),
        "conv2d": Case((9, 13, 2), [
            ({"Conv2D": {"Maps": 7, "Size": [2, 3], "Pad": [1, 0]}}, nn.Conv2d(2, 7, (2, 3), padding=(1, 0))),
            ({"CrossChannelNorm": {"Size": 4, "Alpha": 2, "Beta": 0.6}}, nn.LocalResponseNorm(4, 2, 0.6)),
            ({"MaxPool2D": {"Size": [3, 2], "Stride": [1, 2], "Pad": [1, 1]}}, nn.MaxPool2d((3, 2), (1, 2), 1)),
            ({"Conv2D": {"Maps": 18, "Size": [3, 3], "Stride": [2, 1]}}, nn.Conv2d(7, 18, 3, (2, 1))),
            ({"CrossChannelNorm": {"Alpha": 3, "K": 2}}, nn.LocalResponseNorm(5, 3, k=2)),
            ({"AvgPool2D": {"Size": [2, 2]}}, nn.AvgPool2d(2)),
            head(72),
        ]),
        "branches": Case((4, 5, 3), [
            ({"Residual": {"Layers": [conv(4, 3), relu], "Shortcut": [conv(4, 1)]}},
             Residual([seq(nn.Conv2d(3, 4, 3, padding=1), nn.ReLU()), seq(nn.Conv2d(3, 4, 1))])),
            ({"Branches": [[conv(2, 1)], [], [tanh, conv(3, 3)]]},
             Branches([seq(nn.Conv2d(4, 2, 1)), seq(), seq(nn.Tanh(), nn.Conv2d(4, 3, 3, padding=1))])),
            ({"Residual": {"Layers": [{"BatchNorm": {}}]}}, Residual([seq(nn.BatchNorm2d(9)), seq()])),
            ({"GlobalAvgPool": {}}, nn.AdaptiveAvgPool2d(1)),
            head(9),
        ]),
        "lstm": Case((6, 2), lengths=[3, 1, 4], layers=[
            ({"Conv1D": {"Maps": 3, "Size": 2}}, nn.Conv1d(2, 3, 2)),
            ({"LSTM": {"Units": 7}}, LSTM(15, 7)),
            ({"LSTM": {"Units": 4}}, LSTM(7, 4)),
            head(4),
        ]),
    }


def arrays(model: nn.Module) -> dict[str, np.ndarray]:
    return {name: value.numpy() for name, value in model.state_dict().items()}


def train(model: nn.Module, x: Tensor, labels: Tensor, sgd: bool) -> list[float]:
    # An LSTM learns one bias, and L2 spares all that has one dimension.
    learned = [p for name, p in model.named_parameters() if "bias_hh" not in name]
    groups = [
        {"params": [p for p in learned if p.ndim > 1], "weight_decay": 0.05},
        {"params": [p for p in learned if p.ndim == 1]},
    ]
    optimizer = torch.optim.SGD(groups, 0.3, momentum=0.8) if sgd else torch.optim.Adam(groups, 0.02)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: 0.5 ** (step // 2) / (1 + 0.1 * step))
    losses = []
    for _ in range(STEPS):
        model.train().zero_grad()
        loss = nn.functional.cross_entropy(model(x), labels, torch.tensor(CLASS_WEIGHTS))
        loss.backward()
        nn.utils.clip_grad_norm_(learned, 0.4)
        optimizer.step()
        schedule.step()
        losses.append(loss.item())
    return losses


def golden(name: str, case: Case) -> dict[str, object]:
    model = nn.Sequential(*(module for _, module in case.layers))
    for key, value in model.state_dict().items():
        if hasattr(model.get_submodule(key.rpartition(".")[0]), "running_var") and value.is_floating_point():
            value.uniform_(0.5, 1.5)
    inputs = (torch.randn(8, *case.shape) * 16).round() / 16
    x, labels = inputs.movedim(-1, 1), torch.arange(8) % CLASSES
    np.savez(f"{name}.npz", **arrays(model))
    if name == "dense":
        other = {k: np.array(v, ">f8", order="F") for k, v in arrays(model).items()}
        np.savez_compressed("dense-float64.npz", **other)
    scores = model.eval()(x).softmax(1)
    losses = train(model, x, labels, case.sgd)
    np.savez(f"{name}-trained.npz", **arrays(model))
    return {
        "Name": name,
        "Architecture": {
            "Input": dict(zip(("Channels", "Width", "Height"), reversed(case.shape))),
            "Layers": [description for description, _ in case.layers],
        },
        "Vectors": inputs.flatten(1).tolist(),
        "Labels": labels.tolist(),
        "Lengths": case.lengths,
        "Scores": scores.tolist(),
        "SGD": case.sgd,
        "Losses": losses,
    }


if __name__ == "__main__":
    torch.manual_seed(1)
    with open("goldens.json", "w", encoding="utf-8") as out:
        lines = (json.dumps(golden(name, case), separators=(",", ":")) for name, case in cases().items())
        out.write("[\n" + ",\n".join(lines) + "\n]\n")
