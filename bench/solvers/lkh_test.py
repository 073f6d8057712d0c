from bench.graph import Graph
from bench.solvers.lkh import problem_text, read_trace

# 1 2 3 4 costs 40 and 1 3 2 4 costs 23.
GRAPH = Graph(4, [0, 1, 2, 3, 0, 2, 1], [1, 2, 3, 0, 2, 1, 3], [10, 10, 10, 10, 4, 4, 5])


def test_the_trace_counts_preprocessing_and_the_matrix_but_not_reading_or_missing_arcs(tmp_path):
    def wrote(tour):
        (path := tmp_path / tour).write_text(f"TYPE : TOUR\nTOUR_SECTION\n{tour}\n-1\nEOF\n")
        return f'Writing OUTPUT_TOUR_FILE: "{path}" ... done\n'

    lines = [
        (3, 'Reading PROBLEM_FILE: "problem.atsp" ... done\n'),
        (5, "Preprocessing time = 2.00 sec.\n"),
        (6, wrote("4 3 2 1")),
        (7, wrote("1 2 3 4")),
        (9, "*** Time limit exceeded" + wrote("1 3 2 4")),
        (10, wrote("1 3 2 4")),
    ]
    assert read_trace(lines, GRAPH.tour_cost, head_start=0.5).trace == [(4.5, 40), (6.5, 23)]


def test_a_sparse_graph_goes_as_arcs_and_a_complete_one_as_a_matrix():
    assert "EDGE_DATA_SECTION\n1 2 10\n1 3 4\n" in problem_text(GRAPH)
    assert "SECTION\n0 5\n7 0\nEOF" in problem_text(Graph(2, [0, 1], [1, 0], [5, 7]))
