"""Every size or work threshold, with its reason.

Models small enough for brute force cross none of these, so each row also has a `tiny` value that
they do cross. The fuzzers use any mixture of the two, and no answer may depend on it.
Work is counted in the engine's propagations, of which it makes a few million a second.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple, cast


class Threshold(NamedTuple):
    value: int
    tiny: int
    reason: str


def _row(value: int, tiny: int, reason: str) -> int:
    return cast(int, Threshold(value, tiny, reason))


# fmt: off
class _Limits:
    # Propagation
    widest_domain_bits = _row(512, 200, "A wider computed domain counts as unbounded, and is searched from near 0")
    largest_value_bits = _row(8192, 400, "A larger computed bound is loosened to this: squaring in a cycle never ends")
    long_sum = _row(24, 2, "From this many terms, a sum is looked at again only once its slack is used up")
    propagation_rounds = _row(25, 0, "`x < y < x` narrows by one value a round, so presolve's rounds end")
    propagation_spare_work = _row(200_000, 3, "Visits to variables on top of those rounds, for small problems")
    most_mapped_values = _row(2000, 2, "Holes cross `a*x + b*y = c` value by value")
    case_work = _row(200_000, 2000, "For trying the cases of disjunctions, to bound variables that have no bounds")
    listed_per_search = _row(8, 0, "Listing this many of a domain's values costs as much as one search of its ranges")
    most_listed_products = _row(1000, 0, "Sparse products are listed one by one")
    overload_windows = _row(100, 1, "Each start of a window costs a pass over the tasks")
    clique_tasks = _row(150, 2, "Finding cliques of tasks is quadratic")

    # Presolve
    values_per_interval = _row(16, 0, "From here a diagram reads which interval a variable is in, and not its value")
    distance_ranges = _row(3, 1, "Each range that a test of a distance allows is a pair of comparisons")
    largest_inlined_factor = _row(1 << 128, 3, "Chains of definitions multiply their coefficients")
    precedence_work = _row(5_000_000, 1, "Triples of variables that are looked at for implied precedences")
    most_tabulated = _row(2000, 4, "Larger arithmetic is smaller as a circuit than as a table")
    most_index_cells = _row(20_000, 4, "Tying `a[i, j]` to its row and column takes a row for each cell")
    most_merged_values = _row(1000, 3, "Merging functions of one variable lists its values")
    most_listed_image = _row(5000, 2, "The exact image of a scaled variable lists its values")
    most_counted_options = _row(50_000, 6, "Counting arguments list each value of each variable in each bin")
    counted_families = _row(3, 1, "Each resource of a set of bins is counted on its own")
    counting_work = _row(200_000, 8, "Steps of sharing weights out among bins")

    # Integers
    order_budget = _row(800_000, 0, "Clauses for order-encoded arithmetic; wider variables get bits")
    always_narrow = _row(32, 2, "So few values never gain from bits")
    never_narrow = _row(3000, 4, "A longer ladder takes too long to propagate")
    few_labels = _row(64, 3, "Up to here, a variable that is tested for equality gets equality literals")
    largest_sorted_domain = _row(250, 3, "Adders are a hundred times smaller than merges of wider terms")
    largest_scaled_view = _row(5000, 3, "A view of `a * x` lists its values")
    longest_ladder_among_bits = _row(32, 2, "Beside a wide integer, a longer ladder is also taken by its bits")
    few_cases = _row(8, 2, "So few values can each be a case of its own")

    # Linear constraints
    sums_budget = _row(400_000, 0, "Clauses that the long sums share")
    least_sum_allowance = _row(500, 0, "Each sum may have this many, however many sums there are")
    most_sum_allowance = _row(200_000, 20, "And no sum has more")
    direct_triple_ratio = _row(12, 0, "Clauses of a merge for each value, against a three-term equation's pairs")
    objective_allowance = _row(300_000, 0, "Clauses for a strong encoding of the objective")
    tiny_sum = _row(150, 0, "Below this many clauses, comparing encoders costs more than it saves")
    strength_is_worth = _row(3, 0, "How many times larger than a network a diagram may be")
    adders_are_worse_by = _row(8, 0, "How many times larger than adders a network may always be")
    worth_a_better_base = _row(20_000, 0, "A smaller network is built sooner than the bases are compared")
    lazy_from = _row(1_000_000, 10, "Clauses of the smallest eager encoding, from which a sum is lazy")
    lazy_among_sums_from = _row(5000, 0, "The same for a strong encoding, where sums make up the model")
    few_partial_sums = _row(64, 1, "So few partial sums are listed when a diagram's size is estimated")
    most_listed_sums = _row(1 << 14, 4, "More partial sums are only bounded")
    pairwise_up_to = _row(5, 4, "At most one: pairs are smallest up to here. At least 4")
    sequential_up_to = _row(24, 5, "At most one: from here the product encoding is smallest")

    # Other constraints
    most_product_cases = _row(30_000, 4, "A product of more pairs of values gets a multiplier")
    values_per_disequality = _row(30, 1, "What a pair costs in `all_different`, against one value of one variable")
    times_per_task_pair = _row(12, 1, "What a pair costs in `cumulative`, against one time of one task")
    fewest_rows_to_compress = _row(64, 2, "A shorter table gains nothing as a diagram")
    most_elimination_clauses = _row(700_000, 2, "A larger circuit gets ranks instead of vertex elimination")
    largest_projection = _row(6000, 8, "Pairs of a box and a coordinate, in a tight packing's redundant rows")

    # Encoding on demand
    eager_budget = _row(2_000_000, 0, "Clauses of the kinds that could wait; the largest constraints beyond it do")
    smallest_deferred = _row(30_000, 0, "A smaller constraint costs less than one round of finding what it lacks")
    pairs_per_box = _row(3, 1, "In one round: a first model has every box on top of every other")
    fewest_refinements = _row(8, 1, "Rounds that any call may take, whatever its budget")

    # Without a formula
    construct_from = _row(1_000_000, 0, "Clauses of a formula that takes longer to build than a dive takes")
    dense_from = _row(200_000, 20, "The same, for a formula with many clauses for each of the problem's parts")
    dense_ratio = _row(30, 2, "How many")
    makespan_from = _row(50_000, 10, "The same for a schedule, whose formula shrinks with its first makespan")
    longest_head_start = _row(6_000_000, 200, "Clauses; a larger formula is mostly encoded on demand")
    late_start = _row(8_000_000, 5, "Work on a smaller formula, after which dives join in")
    dive_waste = _row(100_000, 30, "Work that a first dive may lose in failures, on top of two passes over the constraints")
    dive_spare_work = _row(30_000, 100, "Work for one decision, on top of three such passes")
    dive_passes = _row(3, 20, "Times its waste that a dive may work once it has failed")
    most_listed_choices = _row(1 << 12, 3, "A dive finds the exact median of a smaller domain with holes")
    dive_splits_from = _row(64, 2, "Values from which a variable that has failed is bisected")
    widest_choice = _row(100, 3, "Beside a schedule, a wider variable is taken to follow from it")
    subproblems_from = _row(1_000_000, 0, "Clauses from which holding the rest by assumptions is the slower way")
    first_freed = _row(10, 1, "Variables in a first subproblem")
    follower_depth = _row(2, 1, "Constraints across which a freed variable frees those that are no decisions")
    crowded_resource = _row(50, 1, "Tasks from which the freed ones keep to their own stretch of time")
    subproblem_size = _row(60_000, 30, "Clauses; a kind of subproblem that has more stops growing")
    subproblem_conflicts = _row(500, 1, "For each")

    # The engine
    conflicts_between_decompositions = _row(500, 1, "Lazy sums can only be encoded between calls")
    longest_transcript = _row(4_000_000, 40, "Clauses that are kept in memory for Kissat")
    worth_collecting = _row(100_000, 200, "Clauses of a retired formula that justify a garbage collection")
    largest_decomposition = _row(3_000_000, 20, "A lazy sum of more clauses stays lazy")
    longest_branched_ladder = _row(3000, 3, "A wider variable is branched on by its bits")
    dive_lookahead = _row(100, 1, "Variables that a dive compares for each decision")

    # First solutions
    hint_conflicts = _row(10_000, 1, "For each try at completing a warm start")
    hint_repairs = _row(20, 1, "Cores of clashing hints that are dropped before giving up")
    dive_conflicts = _row(15, 1, "In each call of a dive")
    dive_work = _row(500_000, 1, "Decisions made in Python are slow, so a dive is short")
    longest_script = _row(100_000, 6, "Decisions of the annotation that are listed for the engine")
    script_work = _row(3_000_000, 1, "For following that list. Where it helps at all, it helps soon")
    first_work = _row(2_000_000, 1, "The first plain call; later ones are longer")
    calls_before_kissat = _row(3, 0, "When optimising, CaDiCaL goes first: its learnt clauses serve later too")
    kissat_conflicts = _row(100_000, 1, "In Kissat's first turn, and a tenth when optimising. It starts afresh, so each is five times the last")
    guess_most_terms = _row(10, 10, "A bound on a longer objective says little about any one term")
    guess_wide = _row(32, 1, "Values of a domain that a guessed cost should shrink")
    guess_fewest_values = _row(2500, 0, "In all such domains together; with fewer, the whole formula is cheap")
    guess_looseness = _row(3, 1, "Times the lower bound that the upper bound must be")
    guess_work = _row(1_500_000, 1, "Spent on a guessed cost before the whole formula is built")

    # Optimisation
    enumeration_turn = _row(8_000_000, 2, "Work between updates of the statistics")
    first_turn = _row(400_000, 1, "Work in a strategy's turn, until turns start to grow")
    stall_work = _row(3_000_000, 20, "Fruitless work after which a fresh formula does better")
    stall_work_per_clause = _row(16, 0, "And at least twice the price of building it")
    adoption_conflicts = _row(100, 1, "For finding the literals of a solution from elsewhere")
    narrowing_work = _row(40, 0, "What narrowing again costs, for each variable and constraint")
    core_shrink_up_to = _row(40, 1, "A longer core is only reordered, not shrunk literal by literal")
    core_shrink_conflicts = _row(50, 1, "For each try at doing without a literal")
    assumption_conflicts = _row(10_000, 1, "For each try at a core without one of the model's assumptions")
    optimum_core_work = _row(20_000_000, 2, "The core of an optimum is an extra, and delays the answer")
    lns_conflicts = _row(80, 1, "For a neighbourhood, while solutions keep coming")
    lns_patience = _row(100, 2, "Fruitless steps for each doubling of that budget")
    most_cues = _row(300_000, 3, "Variables that are spent on leading neighbourhoods: each lengthens every later model")
    widest_link = _row(50, 2, "Variables taken from one constraint when growing a region")
    region_reach = _row(2000, 1, "Variables that a region may pass through, on top of 30 for each that it frees")
    fewest_decisions = _row(4, 1, "Fewer variables make no neighbourhood")
    fewest_costs = _row(16, 1, "Holding fewer terms of the objective leaves nearly the whole problem")

    # Relaxation
    relaxation_from = _row(200, 0, "Clauses; a smaller formula is solved before the relaxation is imported")
    most_relaxed_entries = _row(400_000, 150, "Larger rows take seconds to make and to solve once")
    least_arithmetic = _row(2500, 0, "Terms of long sums times their ranges; with fewer, clauses do well")
    heavy_arithmetic = _row(25_000, 0, "With more, an integer program is relaxed before it is encoded")
    most_looseness = _row(3, 1000, "Entries in big-M rows for each one in a tight row; more say nothing")
    relaxation_start = _row(1_400_000, 0, "Work of importing HiGHS and of a first try")
    relaxation_lead = _row(3_000_000, 3000, "Work before the formula is built, times the share earned")
    most_open_nodes = _row(500_000, 2, "Each takes about a kilobyte")
    widest_whole_column = _row(64, 2, "HiGHS's integer search is slow on wider integers")
    largest_whole_column = _row(1 << 30, 20, "HiGHS can stall on integers whose bounds need more than 32 bits")
    most_value_columns = _row(200, 2, "A wider item of `all_different` or a table gets no column for each value")
    most_relaxed_ranges = _row(16, 1, "Each range of a domain with holes takes a column")
    widest_split_factor = _row(256, 2, "Each bit of a product's narrower factor takes two columns and four rows")
    largest_relaxed_number = _row(1 << 44, 50, "Floating point cannot tell larger neighbours apart in a sum")
    simplex_iterations = _row(2000, 1, "The simplex method pauses this often, for other strategies")
    root_solves = _row(200, 2, "Such pauses and rounds of subtour rows, before the root is given up")
    subtour_rounds = _row(20, 0, "Rounds of subtour rows at one node, after which branching is quicker")
    cut_rounds = _row(30, 1, "Later cuts are dense, and gain little")
    cut_chain = _row(6, 2, "Rows that are added up for one cut, not counting the bounds by a switch")
    cut_divisors = _row(6, 1, "Divisors, and then flipped columns, that are tried on one sum of rows")
    cut_tableau_entries = _row(20_000, 20, "Entries of rows that one round may add up")
    cuts_per_source = _row(100, 2, "In one round: more only slow the simplex method")
    largest_cut_coefficient = _row(1 << 20, 8, "Larger ones make the LP unstable")
    longest_cut_sum = _row(100, 3, "Columns off their bounds in a chain of rows; a longer sum gives a dense cut")
    smallest_clique = _row(4, 3, "Fewer variables that differ gain little from a column for each value")
    branching_observations = _row(2, 1, "Each way, after which a column's pseudocost is trusted")
    branching_trials = _row(8, 1, "Columns that are tried at one node")
    branching_iterations = _row(40, 1, "Of the simplex method, in each trial")
    largest_cover_bound = _row(100, 1, "Lifting a cover keeps a table of twice this length")
    shortest_relaxed_sum = _row(4, 2, "Clauses do well on sums of fewer terms")
    widest_counted_range = _row(1000, 4, "Beyond this, a wider range makes a sum no harder to encode")
    candidate_root_looks = _row(60, 2, "HiGHS's first looks come after rounds of cuts, which cost more than nodes")
    expression_copies = _row(2, 1, "A long expression is written out this often, and then gets a column")
    dive_steps = _row(1000, 1, "Each step of a dive solves the relaxation again")
    relaxation_turn = _row(600_000, 1000, "Work of the first turn of branching; later turns grow by half")
    certificate_bound = _row(100, 2, "The right side of a certificate that is handed to the encoders")

    # Exports and explanations
    longest_exported_ladder = _row(10_000, 2, "An export lists a literal for each value of a shorter variable")
    explanation_clauses = _row(200_000, 20, "No larger guarded formula is built for what presolve refutes")
    explanation_conflicts = _row(20_000, 1, "Under selectors, before a search on the chosen parts alone")
# fmt: on


TABLE: Mapping[str, Threshold] = {
    name: row for name, row in vars(_Limits).items() if isinstance(row, Threshold)
}

LIMITS = _Limits()
vars(LIMITS).update({name: row.value for name, row in TABLE.items()})


@contextmanager
def overridden(**values: int) -> Iterator[None]:
    """Other values for some rows, in this process."""
    before = {name: vars(LIMITS)[name] for name in values}
    vars(LIMITS).update(values)
    try:
        yield
    finally:
        vars(LIMITS).update(before)
