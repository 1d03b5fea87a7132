"""The subgroup ladder, which builds one labelling from each orbit with a given content.

Those orbits are the double cosets G \\ S_n / Y, where Y is the Young subgroup of the content. The
ladder reaches Y from S_n by moving one point at a time out of the most frequent label:

    S_8, S_7 x S_1, S_6 x S_1 x S_1, S_6 x S_2, S_5 x S_1 x S_2, S_5 x S_3, ...

On a step down, a point is singled out, and by the homomorphism principle each double coset splits
into the orbits of its own stabiliser on the free points. On a step up, that point joins its label,
and double cosets fuse (Gugisch et al. 2007, section 2.2).

The classical form keeps a table for each rung. Here the representative of a double coset is its
greatest labelling, and that arises only from the greatest one on the rung before. So a single
comparison decides both steps, the ladder is climbed depth first, and nothing is stored.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, compress

from molgen.groups.listed import ListedGroup


def young_subgroups(content: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The rungs, each as the sizes of its symmetric factors."""
    background, labels = _order_of_labels(content)
    free, done = sum(content), tuple[int, ...]()
    yield (free,)
    for label in labels:
        for placed in range(content[label]):
            free -= 1
            if placed:
                yield free, 1, placed, *done
            yield free, placed + 1, *done
        done = content[label], *done
    assert free == content[background]


class LadderSearch:
    """Builds transversals under one group."""

    def __init__(self, group: ListedGroup) -> None:
        self._group = group
        sizes = tuple(map(len, group.blocks))
        self._leads_for = lru_cache(64)(lambda elements: _Leads(elements, sizes))
        self._whole = self._leads_for(tuple(group.elements[1:]))

    def transversal(self, content: Sequence[int]) -> Iterator[bytes]:
        """One labelling from each orbit. Label i is used content[i] times."""
        background, labels = _order_of_labels(content)
        labelling = bytearray([background]) * self._group.degree
        free = [block[::-1] for block in self._group.blocks]

        def place(leads: _Leads, labels: list[int]) -> Iterator[bytes]:
            """Gives the first label all its points, under the stabiliser of the earlier labels."""
            label, *later = labels
            gains, guards = leads.gains, leads.guards
            room = list(accumulate(map(len, reversed(free))))[::-1]

            def step(lead: int, first_block: int, left: int) -> Iterator[bytes]:
                for block in range(first_block, len(free)):
                    if room[block] < left:
                        break
                    if not free[block] or (onward := lead + gains[block]) & guards != guards:
                        continue
                    point = free[block].pop()
                    labelling[point] = label
                    if left > 1:
                        yield from step(onward, block, left - 1)
                    elif later:
                        yield from place(self._leads_for(leads.stabiliser(onward)), later)
                    else:
                        yield bytes(labelling)
                    labelling[point] = background
                    free[block].append(point)

            return step(guards, 0, content[label])

        return place(self._whole, labels) if labels else iter([bytes(labelling)])


class _Leads:
    """Compares a labelling with all its images at once.

    The numbers of labelled points in the blocks are read as the digits of an integer. For each
    element, a field of one long integer holds the labelling's *lead* over its image, plus a guard
    bit that a negative lead clears. Labelling a point adds its block's *gain* to all the leads.
    """

    def __init__(self, elements: tuple[bytes, ...], sizes: tuple[int, ...]) -> None:
        self._elements = elements
        digit = max(sizes).bit_length()
        self._width = width = digit * len(sizes) // 8 + 1
        weights = [1 << digit * place for place in reversed(range(len(sizes)))]
        fields = [weight.to_bytes(width) for weight in weights]
        self._ones = int.from_bytes((1).to_bytes(width) * len(elements))
        self.guards = self._ones << 8 * width - 1
        self.gains = [
            weight * self._ones - int.from_bytes(b"".join([fields[g[block]] for g in elements]))
            for block, weight in enumerate(weights)
        ]

    def stabiliser(self, leads: int) -> tuple[bytes, ...]:
        """The elements whose lead is zero."""
        ties = ~(leads - self._ones) & self.guards
        marks = ties.to_bytes(self._width * len(self._elements))[:: self._width]
        return tuple(compress(self._elements, marks)) if ties else ()


def _order_of_labels(content: Sequence[int]) -> tuple[int, list[int]]:
    """The label that all points start with, and the others that are used, as they are placed."""
    background = max(reversed(range(len(content))), key=content.__getitem__)
    return background, [i for i, count in enumerate(content) if count and i != background]
