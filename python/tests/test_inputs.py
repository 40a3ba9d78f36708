"""Each kind of input gives the graph that its own library means."""

import io
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sparse

import congest

ROADS = [("Bern", "Thun", 27.5), ("Thun", "Spiez", 10.1), ("Bern", "Spiez", 41.0)]
BOTH_WAYS = ROADS + [(v, u, km) for u, v, km in ROADS]


def edges(graph, **keywords):
    return sorted(congest.load(graph, **keywords).edges())


def roads(kind=nx.Graph, key="weight"):
    graph = kind()
    graph.add_weighted_edges_from(ROADS, key)
    return graph


def test_the_first_call():
    run = congest.solve(
        roads(key="km"), source="Bern", weight="km", algorithm="clique-skeleton", seed=7
    )
    assert run.distances == {"Bern": 0, "Thun": 27.5, "Spiez": 37.6}
    assert run.parents == {"Bern": None, "Thun": "Bern", "Spiez": "Thun"}
    assert run.rounds == run.report["rounds"] > 0


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (roads(), BOTH_WAYS),
        (roads().edges, BOTH_WAYS),
        (roads().edges(data="weight"), BOTH_WAYS),
        (roads(nx.MultiGraph).edges, BOTH_WAYS),
        (roads(nx.DiGraph).edges(data=True), ROADS),
        (roads(nx.MultiDiGraph).reverse().reverse(copy=False), ROADS),
        (roads(nx.DiGraph).subgraph(["Bern", "Thun"]), ROADS[:1]),
        (iter(ROADS), ROADS),
        ([[u, v, Decimal(str(km))] for u, v, km in ROADS], ROADS),
        (nx.to_pandas_edgelist(roads(nx.DiGraph)), ROADS),
        (pd.DataFrame(ROADS), ROADS),
        (
            pd.read_csv(io.StringIO(pd.DataFrame(ROADS, columns=["a", "b", "weight"]).to_csv())),
            ROADS,
        ),
        (pd.DataFrame(ROADS, columns=["from", "to", "weight"])[["weight", "to", "from"]], ROADS),
        (pd.DataFrame(ROADS, columns=["a", "b", "Weight"])[["Weight", "a", "b"]], ROADS),
        (pd.DataFrame(ROADS).astype({2: "float32"}), ROADS),
        (pl.DataFrame(ROADS, schema=["u", "v", "weight"], orient="row"), ROADS),
    ],
)
def test_kinds_of_edges(graph, expected):
    assert edges(graph) == sorted(expected)


def test_keywords_of_load():
    assert edges(ROADS, undirected=True) == edges(roads(nx.DiGraph), undirected=True)
    assert edges(ROADS, undirected=True) == sorted(BOTH_WAYS)
    assert edges(ROADS, reverse=True) == sorted(BOTH_WAYS[3:])
    assert edges(ROADS, weight=None) == sorted((u, v, 1) for u, v, _ in ROADS)
    short = edges(roads(nx.DiGraph), weight=lambda u, v, it: 2 if it["weight"] < 20 else None)
    assert short == [("Thun", "Spiez", 2)]


def test_the_weights_type_decides_the_distances_type():
    for weight, kind in (3, int), (np.int8(3), int), (3.0, float), (np.float32(3), float):
        distance = congest.solve([(0, 1, weight), (0, 2, float("inf"))]).distances
        assert (distance, type(distance[1])) == ({0: 0, 1: 3}, kind)


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "dia", "bsr"])
def test_a_sparse_matrix_in_any_layout(layout):
    dense = np.array([[0, 0.1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 0], [4, 0, 0, 0]], dtype="float32")
    matrix = sparse.coo_array(dense)
    matrix = matrix.tobsr(blocksize=(2, 2)) if layout == "bsr" else matrix.asformat(layout)
    assert edges(matrix) == [(0, 1, 0.1), (1, 2, 2), (3, 0, 4)]


def test_a_matrix_sums_repeats_and_keeps_stored_zeros_as_scipy_does():
    matrix = sparse.coo_array(([1, 2, 0], ([0, 0, 1], [1, 1, 2])), shape=(4, 4))
    assert congest.solve(matrix, 0).distances == {0: 0, 1: 3, 2: 3}
    assert list(sparse.csgraph.dijkstra(matrix.tocsr(), indices=0)) == [0, 3, 3, np.inf]
    assert matrix.nnz == 3


def test_files_and_specs(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,km,minutes\nBern,Thun,27.5,20\nThun,Spiez,10,9\n")
    assert congest.solve(path, "Bern", weight="km").distances["Spiez"] == 37.5
    run = congest.solve(str(path), "Spiez", weight="minutes", undirected=True)
    assert run.distances == {"Spiez": 0, "Thun": 9, "Bern": 29}
    assert run.report["parameters"]["input"]["file"] == str(path)
    assert congest.solve("path:5", 2).path(5) == [2, 3, 4, 5]


def test_rounding_is_a_warning_at_the_callers_line():
    with pytest.warns(congest.RoundingWarning, match="rounded to 1 decimal") as caught:
        run = congest.solve([(0, 1, 0.26)], decimals=1)
    assert (run.distances[1], run.report["weights_rounded"]) == (0.3, True)
    assert caught[0].filename == __file__
    with pytest.warns(congest.RoundingWarning):
        congest.load([(0, 1, 1 / 3), (1, 2, 1e9)])


def test_likely_mistakes_are_warnings():
    backwards = [(node + 1, node) for node in range(9)]
    with pytest.warns(congest.InputWarning, match="undirected=True"):
        congest.solve(backwards, 1)
    assert congest.solve(backwards, 1, undirected=False).distances == {1: 0, 0: 1}
    with pytest.warns(congest.InputWarning, match="each weighs 1.*'km'"):
        congest.load(roads(key="km"))
    with pytest.warns(congest.InputWarning, match=r"edge \('Thun', 'Chur'\) has no 'weight'"):
        congest.load([*ROADS, ("Thun", "Chur")])


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (pd.DataFrame({"id": [9], "source": [0], "target": [1], "road": ["A6"]}), "from 'id'"),
        (pd.DataFrame({"id": [9], "a": [0], "b": [1], "weight": [2]}), "from 'id' to 'a'"),
        (roads(nx.MultiGraph).edges(), "data=True"),
        (roads().edges(["Bern"]), "data=True"),
        ([[0, 5, 20], [5, 0, 7], [20, 7, 0]], "taken as edges"),
    ],
)
def test_a_guess_is_a_warning(graph, words):
    with pytest.warns(congest.InputWarning, match=words):
        congest.load(graph)


def test_no_other_library_is_imported():
    script = "import congest, sys; congest.compare([(1, 2)]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "congest" in modules
    assert not {"networkx", "numpy", "pandas", "scipy"} & set(modules)
