"""A tree's groups are the leaves below its inner nodes."""

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_almosttree as nxa


def as_lists(groups):
    return sorted(map(sorted, groups))


@pytest.mark.parametrize("seed", range(20))
def test_a_directed_tree_may_point_either_way(seed):
    tree = nx.bfs_tree(nx.random_labeled_tree(12, seed=seed), 0)
    tree.add_edges_from([(0, 12), (0, 13), (14, 15)])
    leaves = {node for node, children in tree.out_degree if not children}
    expected = as_lists(nx.descendants(tree, node) & leaves for node in tree.nodes - leaves)
    for same in tree, tree.reverse(), igraph.Graph(list(tree.edges), directed=True):
        assert as_lists(nxa.groups_from_tree(same)) == expected


def test_a_linkage_matrix_has_a_group_for_each_row():
    linkage = np.array([[1, 4, 0.1, 2], [0, 3, 0.2, 2], [2, 5, 0.4, 3], [6, 7, 0.9, 5]])
    assert as_lists(nxa.groups_from_tree(linkage)) == [[0, 1, 2, 3, 4], [0, 3], [1, 2, 4], [1, 4]]
    named = as_lists(nxa.groups_from_tree(linkage.tolist(), "abcde"))
    assert named == as_lists(["abcde", "ad", "bce", "be"])


def test_the_leaves_of_a_graph_can_be_renamed():
    assert nxa.groups_from_tree(nx.DiGraph(["ra", "rb"]), {"a": 1, "b": 2}) == [{1, 2}]


@pytest.mark.parametrize(
    ("tree", "labels", "message"),
    [
        (nx.path_graph(3), None, "directed edges"),
        (nx.DiGraph(["ab", "ac", "bd", "cd"]), None, "'d' has more than one parent"),
        (nx.DiGraph(["ab", "ba", "cd"]), None, "'a' is on or below a cycle"),
        (nx.DiGraph(["ra", "rb"]), {"a": 1}, "lacks 'b'"),
        ([[0, 1, 1, 2]], "abc", "2 leaves, but 3 labels"),
        ([[0, 1, 1, 2]], "aa", "two leaves have the label 'a'"),
        ([[0, 0, 1, 2]], None, "each cluster once"),
        ([[0, 3, 1, 2], [1, 2, 1, 2]], None, "after it is made"),
        ("(a,b);", None, "linkage matrix with four columns"),
    ],
)
def test_what_is_no_tree_is_refused(tree, labels, message):
    with pytest.raises(ValueError, match=message):
        nxa.groups_from_tree(tree, labels)
