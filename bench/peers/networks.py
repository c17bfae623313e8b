"""PyTorch's side of the network contests, in whichever of its modes is fastest."""

import copy
import timeit
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional as F

Work = Callable[[], object]
LAYOUTS = (torch.contiguous_format, torch.channels_last)

torch.set_num_threads(1)
torch.set_flush_denormal(True)


class Input(nn.Module):
    def __init__(self, channels: int, *names: str) -> None:
        super().__init__()
        for name in names:
            self.register_buffer(name, torch.zeros(channels))


class Block(nn.Module):
    def __init__(self, channels: int, order: tuple[int, ...] = (0, 1, 2, 3)) -> None:
        super().__init__()
        self.order = order
        self.conv1, self.pool = nn.Conv2d(channels, 18, 1), nn.Conv2d(channels, 18, 1)
        self.reduce3, self.conv3 = nn.Conv2d(channels, 16, 1), nn.Conv2d(16, 18, 3, padding=1)
        self.reduce5, self.conv5 = nn.Conv2d(channels, 16, 1), nn.Conv2d(16, 18, 5, padding=2)

    def forward(self, x: Tensor) -> Tensor:
        branches = (
            self.conv1(x),
            self.conv3(self.reduce3(x).relu_()),
            self.conv5(self.reduce5(x).relu_()),
            self.pool(F.max_pool2d(x, 3, 1, 1)),
        )
        return torch.cat([branches[i] for i in self.order], 1)


class Inception(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.input = Input(8, "mean")
        self.block1, self.block2 = Block(8, (1, 2, 3, 0)), Block(72, (2, 0, 1, 3))
        self.block3, self.block4, self.block5, self.block6 = (Block(72) for _ in range(4))
        self.dense = nn.Linear(13 * 24 * 72, 6)

    def forward(self, x: Tensor) -> Tensor:
        x = self.block1(x - self.input.mean[:, None, None]).relu_()
        x = (x + self.block3(self.block2(x).relu_())).relu_()
        x = (x + self.block5(self.block4(x).relu_())).relu_()
        return self.dense(F.local_response_norm(self.block6(x).relu_(), 5, 1e-4, 0.75, 2).flatten(1))


class Features(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.input = Input(96, "mean", "std")
        self.hidden1, self.hidden2, self.hidden3 = nn.Linear(96, 512), nn.Linear(512, 256), nn.Linear(256, 256)
        self.norm1, self.norm2, self.norm3 = (nn.BatchNorm1d(units) for units in (512, 256, 256))
        self.dense = nn.Linear(256, 13)

    def forward(self, x: Tensor) -> Tensor:
        x = (x - self.input.mean) / self.input.std
        for hidden, norm in (self.hidden1, self.norm1), (self.hidden2, self.norm2), (self.hidden3, self.norm3):
            x = F.dropout(norm(hidden(x).relu_()), 0.2, self.training)
        return self.dense(x)


def load(model: nn.Module, inputs: Path) -> tuple[Tensor, Tensor]:
    """Give the model semg's weights, see that it scores as semg does, and return the batch."""
    model.load_state_dict({name: torch.from_numpy(a) for name, a in np.load(inputs / "weights.npz").items()})
    x = torch.from_numpy(np.load(inputs / "vectors.npy")).float()
    if isinstance(model, Inception):
        x = x.reshape(-1, 13, 24, 8).permute(0, 3, 1, 2)
    np.testing.assert_allclose(model.eval()(x[:1]).softmax(1).detach(), np.load(inputs / "scores.npy"), atol=1e-4)
    return x, torch.from_numpy(np.load(inputs / "labels.npy").ravel()).long()


def fastest(works: Iterable[Work], repeat: int) -> Work:
    return min(works, key=lambda work: min(timeit.repeat(work, number=1, repeat=repeat)))


def in_each_layout(model: nn.Module, x: Tensor) -> list[tuple[nn.Module, Tensor]]:
    return [(copy.deepcopy(model).to(memory_format=layout), x.contiguous(memory_format=layout)) for layout in LAYOUTS]


def stepper(model: nn.Module, x: Tensor, labels: Tensor) -> Work:
    optimizer = torch.optim.Adam(model.train().parameters(), lr=1e-7)

    def step() -> None:
        optimizer.zero_grad(set_to_none=True)
        F.cross_entropy(model(x), labels).backward()
        optimizer.step()

    return step


def cnn_window(inputs: Path) -> Work:
    model = Inception()
    x, _ = load(model, inputs)
    torch.set_grad_enabled(False)
    works = []
    for eager, window in in_each_layout(model, x):
        works += [partial(mode, window) for mode in (eager, torch.jit.freeze(torch.jit.trace(eager, window)))]
    return fastest(works, 30)


def cnn_step(inputs: Path) -> Work:
    model = Inception()
    x, labels = load(model, inputs)
    return fastest([stepper(*pair, labels) for pair in in_each_layout(model, x)], 3)


def features_step(inputs: Path) -> Work:
    model = Features()
    return stepper(model, *load(model, inputs))
