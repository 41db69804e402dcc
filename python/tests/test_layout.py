import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import matplotlib.figure
import networkx as nx
import pytest

import mlvo_layout
from mlvo_layout import layout, order


def test_networkx_draws_the_positions():
    graph = nx.DiGraph([(1, "1"), ("1", (2, 3)), (1, frozenset())])
    positions = layout(graph).positions
    assert list(positions) == list(graph)
    assert all(positions[tail][1] > positions[head][1] for tail, head in graph.edges)
    axes = matplotlib.figure.Figure().subplots()
    nx.draw(graph, positions, ax=axes)
    assert axes.collections[0].get_offsets().tolist() == [list(point) for point in positions.values()]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_each_route_leads_from_its_tail_to_its_head(kind):
    graph = kind(["ab", "bc", "ca", "ab", "cd", "dd"])
    placed = layout(graph)
    assert set(placed.routes) == set(graph.edges)
    for (tail, head, *_), route in placed.routes.items():
        # A node is 54 points wide.
        assert math.dist(route[0], placed.positions[tail]) < 29 and math.dist(route[-1], placed.positions[head]) < 29


def test_data_is_attributes_and_the_bound_is_given():
    graph = nx.complete_bipartite_graph(2, 2)
    graph.graph["rankdir"] = "LR"
    nx.set_edge_attributes(graph, 1.5, "weight")
    placed = layout(graph)
    assert placed.positions[0][0] == placed.positions[1][0] < placed.positions[2][0]
    assert (placed.value, placed.lower_bound, placed.optimal, placed.crossings) == (3, 3, True, 1)


def test_implied_edges_have_no_route_and_an_empty_graph_no_positions():
    assert set(layout(nx.DiGraph(["ac", "ab", "bc"]), reduce=True).routes) == {("a", "b"), ("b", "c")}
    assert layout(nx.DiGraph()).positions == {}


def test_the_order_is_the_best_of_all():
    dice = random.Random(0)
    upper, lower = [0, 1, 2, 3], ["0", "1", ("x", 2), None]
    for _ in range(5):
        edges = [(dice.choice(upper), dice.choice(lower), dice.randrange(1, 5)) for _ in range(8)]

        def cost(above, below, edges=edges):
            return sum(weight * (above.index(tail) - below.index(head)) ** 2 for tail, head, weight in edges)

        allowed = [above for above in itertools.permutations(upper) if above[1] == 3]
        best = min(cost(above, below) for above in allowed for below in itertools.permutations(lower))
        found = order([upper, lower], edges, pins={3: 1}, effort="exact")
        assert (cost(*found.levels), found.value, found.lower_bound, found.optimal) == (best, best, best, True)
        assert found.columns == {node: column for level in found.levels for column, node in enumerate(level)}


@pytest.mark.parametrize(
    ("levels", "edges", "pins", "cause"),
    [
        (["ab", "a"], [], {}, "'a' is listed more than once"),
        (["a"], ["az"], {}, "'z' is on no level"),
        (["a", "b"], [("a", "b", math.nan)], {}, "weight nan"),
        (["a", "b"], [("a", "b", -1)], {}, "weight"),
        (["a", "b"], [("a", "b", None)], {}, "weight None"),
        (["a", "b"], [("a", "b", {"weight": "heavy"})], {}, "weight 'heavy'"),
        (["a", "b"], [("a", "b", 0, {})], {}, "not two nodes"),
        (["a", "b"], [7], {}, "not two nodes"),
        (["ab"], [], {"a": "left"}, "pin 'left'"),
        (["ab"], [], {"a": 0, "b": 0}, "pin"),
    ],
)
def test_a_bad_level_graph_is_refused(levels, edges, pins, cause):
    with pytest.raises(mlvo_layout.Error, match=cause) as raised:
        order(levels, edges, pins=pins)
    assert raised.value.line is None


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_edges_of_networkx_are_ordered_in_every_form(kind):
    graph = kind([("a", "y", {"weight": 3}), ("b", "x", {})])
    plain = [graph.edges, graph.edges()]
    weighted = [graph, graph.edges(data=True), graph.edges(data="weight", default=1), {("a", "y"): 3, ("b", "x"): 1}]
    if graph.is_multigraph():
        plain += [graph.edges(keys=True), graph.edges("ab", keys=True)]
        weighted += [graph.edges(keys=True, data=True)]
    for forms, crossed in [(plain, 2), (weighted, 4)]:
        for edges in forms:
            assert order(["ab", "xy"], edges, pins={"a": 0}).levels[1] == ["y", "x"]
            assert order(["ab", "xy"], edges, pins={"a": 0, "x": 0}).value == crossed


def test_a_list_of_keys_is_not_taken_for_weights_in_silence():
    with pytest.warns(mlvo_layout.LayoutWarning, match="keys of a multigraph") as caught:
        order(["ab", "xy"], list(nx.MultiDiGraph(["ay", "ay", "bx"]).edges))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("weight", [Decimal("2.5"), Fraction(5, 2), Decimal("25e-1"), "2.5"])
def test_every_kind_of_number_is_a_weight(weight):
    graph = nx.complete_bipartite_graph(2, 2)
    nx.set_edge_attributes(graph, weight, "weight")
    assert layout(graph).value == order([[0, 1], [2, 3]], graph).value == 5


@pytest.mark.parametrize("data", [{"weight": [2]}, {"weight": math.nan}, {"weight": "1/3"}, {"minlen": (2,)}])
def test_data_that_cannot_be_read_is_refused(data):
    with pytest.raises(mlvo_layout.Error, match="the edge from 'a' to 'b' has the"):
        layout(nx.DiGraph([("a", "b", data)]))
