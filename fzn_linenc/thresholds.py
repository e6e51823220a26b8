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

    # The kernel
    kernel_value_bits = _row(37, 6, "A literal has 40 bits for its value, and a watch 32 for its place among 64 buckets")
    most_kernel_clauses = _row(6_000_000, 400, "Loading more takes longer than a formula that is encoded on demand")
    most_equality_links = _row(2000, 4, "Clauses that carry holes across one equation, disequality or element")
    equality_links_budget = _row(1_500_000, 8, "The same, for all such constraints together")
    most_labelled_values = _row(3000, 3, "A wider variable gets equality literals only where a constraint names the value")
    most_different_values = _row(1_200_000, 8, "Equality literals for one `all_different`; with more, only bounds propagate")
    most_order_pairs = _row(60_000, 2, "Pairs of tasks on unary resources that get a literal for their order")
    most_edge_finding_tasks = _row(300, 3, "Edge finding is quadratic in the tasks of a resource")
    widest_kernel_choice = _row(12, 2, "A wider variable without equality literals is taken for a time or an amount")
    first_learnt_limit = _row(8000, 2, "Learnt clauses, before the first reduction")
    learnt_limit_growth = _row(400, 1, "Learnt clauses that each reduction adds to that limit")
    scores_per_variable = _row(128, 2, "A wider variable's bounds share their activity scores")
    longest_brief_reason = _row(8, 2, "Explaining a longer constraint costs more than minimising a clause with it saves")
    minimisation_depth = _row(20, 1, "Reasons that are followed to show that a literal of a clause is redundant")
    redundant_patience = _row(16, 1, "Fruitless calls of a redundant propagator for each call that it then skips")
    redundant_rest = _row(200, 2, "The most calls in a row that a redundant propagator skips")
    creeping_from = _row(100, 2, "Events of one propagation, from which it is searched for a creeping cycle")
    longest_propagation = _row(4_000_000, 12, "Events of one propagation, from which the problem is left to the formula")
    branching_lookahead = _row(300, 1, "Variables that are compared for one decision, unless the search is fixed")
    restart_conflicts = _row(100, 1, "Conflicts in a run of the annotation, and the unit of Luby restarts")
    warm_start_conflicts = _row(10_000, 1, "Conflicts for completing a warm start, or a solution from another engine")
    walk_reach = _row(40, 1, "Steps of a walk in the constraint graph, for each variable that it is to free")
    first_freed = _row(10, 1, "Variables in the first neighbourhood of each kind")
    smallest_region = _row(40, 2, "Variables; holding the rest once pays only if several neighbourhoods fit inside")
    region_steps = _row(12, 2, "Neighbourhoods that are searched inside one region")
    neighbourhood_conflicts = _row(50, 1, "Conflicts for one neighbourhood, while solutions keep coming")
    neighbourhood_patience = _row(3000, 4, "Fruitless neighbourhoods after which each gets that many conflicts more")
    worsening_from = _row(300, 2, "Fruitless neighbourhoods after which slightly worse solutions are accepted")
    kernel_slice = _row(100_000, 1, "Work after which the kernel reports its best solution and hears of others")
    slice_per_report = _row(6, 0, "Times the work of checking a solution that such a slice is longer by")
    busy_sum = _row(20_000, 1, "Literals in a sum's explanations, before the size of its encoding is even estimated")
    default_decomposition = _row(30_000, 10, "Clauses; unless an encoder is forced, a larger sum stays lazy")

    # The engine
    conflicts_between_decompositions = _row(500, 1, "Lazy sums can only be encoded between calls")
    longest_transcript = _row(4_000_000, 40, "Clauses that are kept in memory for Kissat")
    worth_collecting = _row(100_000, 200, "Clauses of a retired formula that justify a garbage collection")
    largest_decomposition = _row(3_000_000, 20, "A lazy sum of more clauses stays lazy")
    longest_branched_ladder = _row(3000, 3, "A wider variable is branched on by its bits")

    # First solutions
    hint_conflicts = _row(10_000, 1, "For each try at completing a warm start")
    hint_repairs = _row(20, 1, "Cores of clashing hints that are dropped before giving up")
    seeding_conflicts = _row(15, 1, "Conflicts for a try from random literals, which is how a seed reaches a short search")
    first_work = _row(2_000_000, 1, "The first plain call; later ones are longer")
    calls_before_kissat = _row(3, 0, "When optimising, CaDiCaL goes first: its learnt clauses serve later too")
    kissat_conflicts = _row(100_000, 1, "In Kissat's first turn, and a tenth when optimising. It starts afresh, so each is five times the last")

    # Optimisation
    enumeration_turn = _row(8_000_000, 2, "Work between updates of the statistics")
    first_turn = _row(400_000, 1, "Work in a strategy's turn, until turns start to grow")
    adoption_conflicts = _row(100, 1, "For finding the literals of a solution from elsewhere")
    kernel_head_start = _row(1_000_000, 0, "Debt that the kernel runs up before the relaxation plays, and a quarter of that for the formula")
    formula_price = _row(2, 0, "Debt that the kernel runs up before a formula is built, for each unit of work in building it")
    most_priced_clauses = _row(4_000_000, 200, "A larger formula is mostly encoded on demand, and costs no more")
    narrowing_patience = _row(12, 0, "Wait this many times the cost of narrowing the domains before doing it again")
    shrinkage = _row(3, 0, "A formula is built again if the best cost makes it this many times smaller")
    core_shrink_up_to = _row(40, 1, "A longer core is only reordered, not shrunk literal by literal")
    core_shrink_conflicts = _row(50, 1, "For each try at doing without a literal")
    assumption_conflicts = _row(10_000, 1, "For each try at a core without one of the model's assumptions")
    optimum_core_work = _row(20_000_000, 2, "The core of an optimum is an extra, and delays the answer")
    lns_conflicts = _row(80, 1, "For a neighbourhood, while solutions keep coming")
    lns_patience = _row(100, 2, "Fruitless steps for each doubling of that budget")
    fewest_decisions = _row(4, 1, "Fewer variables make no neighbourhood")

    # Earlier answers and different solutions
    repair_patience = _row(3_000_000, 0, "Work without fewer changes, beyond as much again as so far, that ends a repair")
    diversity_work = _row(1_500_000, 1, "Work for moving one solution away from the others; each round doubles it")
    diversity_rounds = _row(2, 1, "Rounds of such moves, unless there is a time limit to use up")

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
    dive_percent = _row(5, 60, "Percentage of the fractional columns that one step of a dive rounds")
    candidate_misses = _row(3, 0, "Candidates that the checker may refuse before HiGHS's integer search is stopped")
    cheap_percent = _row(12, 50, "Percentage of the columns, by least reduced cost, that the first such neighbourhood frees")
    cut_stall_percent = _row(3, 50, "Cutting stops when three rounds close less than this percentage of the gap")
    cut_worth_percent = _row(10, 90, "Long cuts are dropped unless all cuts together close this percentage of the gap")
    short_cut = _row(10, 2, "A cut with no more terms costs the simplex method little, and is always kept")
    dense_cut = _row(500, 3, "A Gomory cut with more terms, beyond a tenth of the columns, slows every node")
    parallel_cut_percent = _row(90, 50, "A cut is skipped if its cosine with a better one is above this percentage")
    reload_percent = _row(70, 95, "HiGHS gets a smaller program once only this percentage of its columns is free")
    useless_gap_percent = _row(60, 90, "A relaxation that leaves this percentage of the cost's range open will not close it")
    relaxation_patience = _row(3, 1, "With a useless bound, the relaxation's work may grow by this factor after its last solution")
    relaxation_work_price = _row(2, 1, "Propagations that take as long as one unit of the relaxation's work")
    certificate_bound = _row(100, 2, "The right side of a certificate that is handed to the encoders")

    # Floats
    most_function_cases = _row(20_000, 12, "Rows in the table of `exp`, `ln` or another irrational function")
    elimination_work = _row(50_000, 6, "Operations on fractions for finding the floats that a system of equations settles")
    counted_float_bits = _row(36, 5, "A float that may stay continuous does so if its count would be too long for the kernel")
    widest_factor_bits = _row(20, 20, "Each bit of an integer that multiplies a continuous variable takes a column and four rows")
    warm_started_size = _row(400, 0, "Rows times columns; a smaller linear program is solved in fractions before HiGHS is imported")
    fraction_work = _row(10, 1, "Propagations that take as long as one operation on fractions")
    scaled_row_bits = _row(300, 60, "Squares of longer coefficients come near the end of the doubles")
    bounding_programs = _row(40, 1, "Linear programs that are solved for the bounds of free variables, one for each side")
    assumed_reach = _row(1 << 20, 2, "Branch and cut looks this far along a variable without a proved bound, and then proves nothing")
    benders_cut_bits = _row(24, 2, "A cut with longer coefficients is rounded, so that the kernel can take it")
    estimate_bits = _row(20, 2, "Binary digits of the integer with which the master problem estimates a continuous cost")
    master_start = _row(40_000, 0, "Work of starting one search of the master problem, apart from its presolve")
    tree_lead = _row(12, 1, "Work of branch and cut for each unit of the master's, where nearly all constraints are linear")
    tree_delay = _row(150_000, 0, "Work of the master before branch and cut starts, so that a small model needs no import of HiGHS")

    # Local search
    local_graph_size = _row(10_000_000, 300, "Inputs and cells of the largest graph that is loaded")
    local_table_cells = _row(100_000, 4, "A table with no more combinations of values is one lookup")
    local_conditions = _row(8, 1, "Conditions of the longest, and levels of the deepest, branch of a conditional")
    local_truth_rows = _row(4096, 1, "Rows, and literals, of the truth tables that show a conditional to cover every case")
    local_fused_values = _row(1000, 2, "Up to this width, a chain of functions of one variable is one lookup")
    local_bucketed_values = _row(2000, 3, "Up to this width, a variable lists its tests by value")
    local_extremum_items = _row(32, 2, "A longer maximum is a tree, so that a change rescans few items")
    local_grading_depth = _row(3, 0, "Levels of nested clauses through which a violation is graded")
    local_cheapest_values = _row(8, 1, "Half of a variable's new values come from this many with the least cost")
    local_samples = _row(8, 1, "Random tries for a term, an index or a partner that suits a move")
    local_longest_run = _row(64, 2, "Variables in a block, or in a reversed path of a circuit")
    local_longest_chain = _row(8, 1, "Repairs that may follow one change")
    local_scale_samples = _row(300, 3, "Moves whose changes of cost set the temperature and the first weights")
    local_loading = _row(100, 1, "Work of loading the graph, for each constraint or definition")
    local_slice = _row(200, 1, "Work between two exchanges of solutions by local search, for each variable and constraint")
    local_trial = _row(500_000, 20, "Work of local search, after which its share falls unless it gains")
    local_cycle_per_decision = _row(2000, 5, "Work in the first full cooling cycle, for each decision variable")
    local_first_cycle = _row(4_000_000, 12, "The most work in that cycle, so that a large model cools in time")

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
