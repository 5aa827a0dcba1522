from nx_almosttree._core.problem import Solution
def solve_auto(kernel, context):
    return Solution(range(kernel.size))
