"""Every size or work threshold, with its reason.

Models small enough for brute force cross none of these, so each row also has a `tiny` value that
they do cross. The fuzzers use any mixture of the two, and no answer may depend on it.
Work is counted in a SAT solver's propagations, of which it makes a few million a second.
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
    widest_domain_bits = _row(512, 200, "Bits of the widest inferred domain; a wider one counts as unbounded, and is searched from near 0")
    largest_value_bits = _row(8192, 400, "Bits of the largest inferred bound; without a limit, squaring in a cycle never ends")
    long_sum = _row(24, 2, "Terms from which a sum is propagated again only once its slack is used up")
    propagation_rounds = _row(25, 0, "Work limit of presolve's propagation, in passes over the problem: `x < y < x` narrows by one value a pass")
    propagation_spare_work = _row(200_000, 3, "Visits to variables that presolve may make beyond `propagation_rounds`, so that small problems reach a fixpoint")
    most_mapped_values = _row(2000, 2, "Largest domain whose holes are carried across `a*x + b*y = c`, which goes value by value")
    case_work = _row(200_000, 2000, "Work limit for trying the cases of disjunctions, to bound variables that have no bounds")
    listed_per_search = _row(8, 0, "Listing this many of a domain's values costs as much as one search of its ranges")
    most_listed_products = _row(1000, 0, "Most pairs of factors whose products are listed, to find the holes of a product")
    overload_windows = _row(100, 1, "Window starts that presolve's overload check tries, as each costs a pass over the tasks")
    clique_tasks = _row(150, 2, "Most tasks among which presolve looks for mutually exclusive ones, which is quadratic")

    # Presolve
    values_per_interval = _row(16, 0, "Values for each interval, from which a diagram reads only which interval a variable is in")
    distance_ranges = _row(3, 1, "Most ranges in a test of `abs(x - y)` that is restated, as each becomes a pair of comparisons")
    largest_inlined_factor = _row(1 << 128, 3, "Largest coefficient that inlining may make, as chains of definitions multiply theirs")
    precedence_work = _row(5_000_000, 1, "Triples of variables that are looked at for implied precedences")
    most_tabulated = _row(2000, 4, "Most cells in a table that replaces arithmetic; beyond that a circuit is smaller")
    most_index_cells = _row(20_000, 4, "Most cells of an `a[i, j]` that is tied to its row and column, which takes a table row for each")
    index_cells_budget = _row(100_000, 6, "Cells of all such arrays together, beyond which only arrays of variables are tied to their rows and columns")
    most_merged_values = _row(1000, 3, "Largest domain on which several functions of one variable are merged, as that lists its values")
    most_listed_image = _row(5000, 2, "Largest domain whose exact image is computed when it is scaled, as that lists its values")
    most_counted_options = _row(50_000, 6, "Most (variable, value, bin) triples that the counting pass lists")
    counted_families = _row(3, 1, "Resources of one set of bins that the counting pass weighs, each on its own")
    counting_work = _row(200_000, 8, "Work limit of the counting pass, in steps of sharing weights out among bins")

    # Integers
    order_budget = _row(800_000, 0, "Clauses that order-encoded arithmetic may take in all; the wider variables beyond it get bits")
    always_narrow = _row(32, 2, "Domain size up to which a variable never gains from bits")
    never_narrow = _row(3000, 4, "Domain size beyond which an order encoding takes too long to propagate")
    few_labels = _row(64, 3, "Domain size up to which a variable that is tested for equality gets equality literals")
    largest_sorted_domain = _row(250, 3, "Domain size beyond which terms are added in bits, as adders are then a hundred times smaller than merges")
    largest_scaled_view = _row(5000, 3, "Largest domain of an x whose literals `a * x` shares, as that view lists its values")
    longest_ladder_among_bits = _row(32, 2, "Domain size beyond which a variable is read by its bits in a sum with a wide integer")
    few_cases = _row(8, 2, "Domain size up to which a binary constraint is encoded as one case for each value")

    # Linear constraints
    sums_budget = _row(400_000, 0, "Clauses that all the long sums of a formula share, as an allowance for strong encodings")
    least_sum_allowance = _row(500, 0, "Clauses that each sum's strong encoding may take, however many sums there are")
    most_sum_allowance = _row(200_000, 20, "Clauses that no sum's strong encoding may exceed, however few sums there are")
    direct_triple_ratio = _row(12, 0, "Clauses of a merge for each value; a three-term equation is encoded pair by pair if that takes fewer")
    objective_allowance = _row(300_000, 0, "Clauses for a strong encoding of the objective")
    tiny_sum = _row(150, 0, "Clauses below which comparing encoders for a sum costs more than it saves")
    strength_is_worth = _row(3, 0, "How many times larger than a network a diagram may be")
    adders_are_worse_by = _row(8, 0, "How many times larger than adders a network may always be")
    worth_a_better_base = _row(20_000, 0, "Clauses of a sorting network, below which it is built sooner than its bases are compared")
    lazy_from = _row(1_000_000, 10, "Clauses of the smallest eager encoding, from which a sum is lazy")
    lazy_among_sums_from = _row(5000, 0, "Clauses of the smallest strong encoding from which a sum is lazy, where sums make up the model")
    few_partial_sums = _row(64, 1, "Partial sums of a layer that are always listed, when a diagram's size is estimated")
    most_listed_sums = _row(1 << 14, 4, "Most partial sums that are listed for a diagram's estimate; more are only bounded")
    pairwise_up_to = _row(5, 4, "Literals up to which the pairwise at-most-one is smallest. It must be at least 4")
    sequential_up_to = _row(24, 5, "Literals beyond which the product at-most-one is smaller than the sequential one")

    # Other constraints
    most_product_cases = _row(30_000, 4, "Most pairs of values for which a product is encoded by cases, and not by a multiplier")
    values_per_disequality = _row(30, 1, "Cost of one disequality in `all_different`, in units of one value of one variable")
    times_per_task_pair = _row(12, 1, "Cost of one pair of tasks in `cumulative`, in units of one time of one task")
    fewest_rows_to_compress = _row(64, 2, "Rows below which a table gains nothing from being encoded as a diagram")
    most_elimination_clauses = _row(700_000, 2, "Most clauses of vertex elimination for a circuit; a larger one gets ranks instead")
    largest_projection = _row(6000, 8, "Most pairs of a box and a coordinate in the redundant `cumulative` of a tight packing")

    # Encoding on demand
    eager_budget = _row(2_000_000, 0, "Clauses that constraints which could be encoded on demand may take at once; the largest beyond that wait")
    smallest_deferred = _row(30_000, 0, "Clauses below which a constraint is encoded at once, as that costs less than one round of refinement")
    pairs_per_box = _row(3, 1, "Overlaps of one box that a round of refinement separates: a first model has every box on top of every other")
    fewest_refinements = _row(8, 1, "Rounds of refinement that any SAT call may take, whatever its budget")

    # The kernel
    kernel_value_bits = _row(37, 6, "Bits of the kernel's largest value: a literal has 40 for it, and a watch 32 for its place among 64 buckets")
    most_kernel_clauses = _row(6_000_000, 150, "Most clauses that the kernel loads; more take longer than a formula that is encoded on demand")
    most_equality_links = _row(2000, 4, "Clauses that carry holes across one equation, disequality or element")
    equality_links_budget = _row(1_500_000, 8, "Clauses that carry holes across all the equations, disequalities and elements together")
    most_labelled_values = _row(3000, 3, "Domain size beyond which the kernel makes equality literals only for values that a constraint names")
    most_different_values = _row(1_200_000, 8, "Equality literals for one `all_different`; with more, only bounds propagate")
    fewest_checked_cells = _row(50, 2, "Cells from which the kernel propagates a constant `a[i, j]` by forward checking, unless a table ties it")
    most_order_pairs = _row(60_000, 2, "Pairs of tasks on unary resources that get a literal for their order")
    most_box_pairs = _row(40_000, 2, "Pairs of boxes in one `diffn` that get literals; with more, a propagator keeps them apart")
    most_edge_finding_tasks = _row(300, 3, "Most tasks of a resource with edge finding, which is quadratic in them")
    widest_kernel_choice = _row(12, 2, "Domain size beyond which a variable without equality literals is taken for a time or an amount")
    first_learnt_limit = _row(8000, 2, "Learnt clauses that the kernel keeps before its first reduction")
    learnt_limit_growth = _row(400, 1, "Learnt clauses that each reduction lets the kernel keep in addition")
    scores_per_variable = _row(128, 2, "Activity scores of one variable; the bounds of a wider one share them")
    longest_brief_reason = _row(8, 2, "Literals of the longest constraint that is explained to minimise a clause; more cost more than they save")
    minimisation_depth = _row(20, 1, "Reasons that are followed to show that a literal of a clause is redundant")
    redundant_patience = _row(16, 1, "Fruitless calls of a redundant propagator for each call that it then skips")
    redundant_rest = _row(200, 2, "The most calls in a row that a redundant propagator skips")
    creeping_from = _row(100, 2, "Events of one propagation, from which it is searched for a creeping cycle")
    longest_propagation = _row(1_000_000, 12, "Events of one propagation from which the problem is left to the formula, and as many more for each 100,000 variables")
    branching_lookahead = _row(300, 1, "Variables that are compared for one decision, unless the search is fixed")
    most_removed_values = _row(10_000, 3, "Domain size beyond which `outdomain_min` and `outdomain_max` bisect, as each value would take a decision level")
    restart_conflicts = _row(100, 1, "Conflicts in a run of the annotation, and the unit of the Luby lengths of runs by activity")
    conflicts_between_restarts = _row(20, 1, "Fewest conflicts between two restarts that rising glue asks for")
    runs_per_probe = _row(6, 1, "Runs by activity for each short one that asks for a much better cost")
    runs_per_target = _row(20, 2, "Runs by activity after which the target phases are forgotten, so that the search moves on")
    warm_start_conflicts = _row(10_000, 1, "Conflicts for completing a warm start, or a solution from another engine")
    walk_reach = _row(40, 1, "Steps of a walk in the constraint graph, for each variable that it is to free")
    first_freed = _row(10, 1, "Variables in the first neighbourhood of each kind")
    smallest_region = _row(40, 2, "Variables of the smallest region of nested neighbourhoods: holding the rest pays only if several fit inside")
    region_steps = _row(12, 2, "Neighbourhoods that are searched inside one region")
    neighbourhood_conflicts = _row(50, 1, "Conflicts for one neighbourhood, while solutions keep coming")
    neighbourhood_work = _row(4_000_000, 20, "Work limit for one neighbourhood, as a few conflicts can take long where bounds creep")
    neighbourhood_patience = _row(3000, 4, "Fruitless neighbourhoods after which their conflict budget grows by `neighbourhood_conflicts`")
    worsening_from = _row(300, 2, "Fruitless neighbourhoods after which slightly worse solutions are accepted")
    kernel_slice = _row(100_000, 1, "Work after which the kernel reports its best solution and hears of others")
    slice_per_report = _row(6, 0, "Lengthen each `kernel_slice` by this many times the work of checking a solution")
    busy_sum = _row(20_000, 1, "Literals in a sum's explanations, before the size of its encoding is even estimated")
    default_decomposition = _row(30_000, 40, "Most clauses of a sum that the kernel decomposes, unless an encoder is forced")

    # The SAT solver
    conflicts_between_decompositions = _row(500, 1, "Conflicts between two searches for busy sums, which can be encoded only while the solver pauses")
    longest_transcript = _row(4_000_000, 40, "Most clauses that are kept in memory, to be handed to Kissat")
    worth_collecting = _row(100_000, 200, "Clauses of a retired formula that justify a garbage collection")
    largest_decomposition = _row(3_000_000, 20, "Most clauses of a sum that a forced lazy encoder decomposes")
    longest_branched_ladder = _row(3000, 3, "Domain size beyond which a fixed search on the formula branches on bits")

    # First solutions
    hint_conflicts = _row(10_000, 1, "Conflict budget for each of the formula's tries at completing a warm start")
    hint_repairs = _row(20, 1, "Cores of clashing hints that are dropped, before the formula gives up a warm start")
    seeding_conflicts = _row(15, 1, "Conflicts for a try from random literals, which is how a seed reaches a short search")
    first_work = _row(2_000_000, 1, "Work of the formula's first plain SAT call for a solution; later calls are longer")
    calls_before_kissat = _row(3, 0, "Calls of CaDiCaL before Kissat gets one when optimising, as CaDiCaL's learnt clauses serve later too")
    kissat_conflicts = _row(30_000, 1, "Conflict budget of Kissat's first call, or a tenth of that when optimising. It starts afresh, so budgets grow fivefold")

    # Optimisation
    enumeration_turn = _row(8_000_000, 2, "Work between two updates of the statistics, while listing solutions or following `on_restart`")
    first_turn = _row(400_000, 1, "Work in a strategy's turn, until turns start to grow")
    adoption_conflicts = _row(100, 1, "Conflict budget for finding the formula's model of a solution from another engine")
    bonus_patience = _row(3, 1, "A heuristic keeps its bonus until its work is this many times what it was at its last gain")
    even_depth = _row(80, 1, "Decision level of the kernel's conflicts at which heuristics get their plain share; the shallower, the nearer a proof")
    kernel_head_start = _row(4_000_000, 0, "Debt that the kernel runs up before the formula plays")
    formula_price = _row(3, 0, "Work of the other engines before a formula is built, for each unit of work in building it")
    most_priced_clauses = _row(4_000_000, 200, "Most clauses that count towards a formula's price: a larger one is mostly encoded on demand")
    first_descent_conflicts = _row(200, 1, "Conflict budget for a better solution on the formula, until the work of a conflict is known")
    narrowing_patience = _row(12, 0, "Wait this many times the cost of narrowing the domains before doing it again")
    shrinkage = _row(3, 0, "A formula is built again if the best cost makes it this many times smaller")
    core_shrink_up_to = _row(40, 1, "Literals of the longest core that is shrunk one by one; a longer one is only solved again in reverse")
    core_shrink_conflicts = _row(50, 1, "Conflict budget for each try at dropping a literal from a core")
    assumption_conflicts = _row(10_000, 1, "Conflict budget for each try at a core without one of the model's assumptions")
    optimum_core_work = _row(20_000_000, 2, "Work limit for the core of assumptions behind an optimum, which is an extra and delays the answer")
    lns_conflicts = _row(80, 1, "Conflict budget for a neighbourhood on the formula, while solutions keep coming")
    lns_patience = _row(100, 2, "Fruitless neighbourhoods on the formula for each doubling of `lns_conflicts`")
    fewest_decisions = _row(4, 1, "Variables of the smallest pool that neighbourhoods are drawn from")

    # Earlier answers and different solutions
    repair_patience = _row(3_000_000, 0, "Work without fewer changes, beyond as much again as so far, that ends a repair")
    diversity_work = _row(1_500_000, 1, "Work for moving one solution away from the others; each round doubles it")
    diversity_rounds = _row(2, 1, "Rounds of such moves, unless there is a time limit to use up")

    # Relaxation
    relaxation_from = _row(200, 0, "Clauses below which a formula is solved sooner than the relaxation is imported")
    most_relaxed_entries = _row(400_000, 150, "Most nonzeros of a relaxation; more take seconds to make and to solve once")
    least_arithmetic = _row(2500, 0, "Terms of long sums times their ranges, below which clauses do well without a relaxation")
    heavy_arithmetic = _row(25_000, 0, "Terms of long sums times their ranges, from which an integer program is relaxed before it is encoded")
    most_leading_value_entries = _row(10_000, 20, "Most nonzeros of a relaxation with a column for each value that leads before it has shown its worth")
    most_looseness = _row(3, 1000, "Most nonzeros in big-M rows for each one in a tight row; with more, the relaxation says nothing")
    relaxation_start = _row(1_400_000, 0, "Work of importing HiGHS and of a first try")
    relaxation_instalments = _row(8, 2, "Idle turns in which `relaxation_start` is paid in advance")
    relaxation_entry_work = _row(30, 0, "Work of making one entry of a row, and of its part in a first solve")
    relaxation_trial = _row(6_000_000, 3000, "Work for which the relaxation leads on an integer program, before it has shown its worth")
    relaxation_lead = _row(36_000_000, 30_000, "Work of the relaxation after which its share falls, so that other strategies get a fair chance")
    swamping_arithmetic = _row(80, 1, "Terms of long sums times their ranges, for each nonzero of the rows, from which loose rows still beat a formula")
    shortest_capacity = _row(5, 2, "Terms of the shortest sum that counts as a capacity; a shorter one is more likely logic")
    capacity_solves = _row(5, 1, "Pauses of the simplex method, after which the long sums alone are not refuted")
    most_open_nodes = _row(500_000, 2, "Most open nodes of the branch-and-bound tree, as each takes about a kilobyte")
    widest_whole_column = _row(64, 2, "Domain size beyond which a column stays continuous in HiGHS's integer search, which is slow on those")
    largest_whole_column = _row(1 << 30, 20, "HiGHS can stall on integers whose bounds need more than 32 bits")
    most_value_columns = _row(200, 2, "A wider item of `all_different` or a table gets no column for each value")
    most_relaxed_ranges = _row(16, 1, "Most ranges of a domain with holes that are relaxed, as each takes a column")
    widest_split_factor = _row(256, 2, "Range of the widest factor that is split into bits, as each takes two columns and four rows")
    largest_relaxed_number = _row(1 << 44, 50, "Largest number in a relaxation: floating point cannot tell larger neighbours apart in a sum")
    simplex_iterations = _row(2000, 1, "Simplex iterations between two pauses for the other strategies")
    root_solves = _row(200, 2, "Pauses of the simplex method and rounds of subtour rows, before the root LP is given up")
    subtour_rounds = _row(20, 0, "Rounds of subtour rows at one node, after which branching is quicker")
    cut_rounds = _row(30, 1, "Rounds of cuts at the root; later cuts are dense, and gain little")
    cut_chain = _row(6, 2, "Rows that are added up for one cut, not counting the bounds by a switch")
    cut_divisors = _row(6, 1, "Divisors, and then flipped columns, that are tried on one sum of rows")
    cut_tableau_entries = _row(20_000, 20, "Nonzeros of rows that one round of cuts may add up")
    cuts_per_source = _row(100, 2, "Cuts of one kind in one round; more only slow the simplex method")
    largest_cut_coefficient = _row(1 << 20, 8, "Largest coefficient of a cut; larger ones make the LP unstable")
    largest_mixed_coefficient = _row(1 << 40, 64, "Largest coefficient of a cut with continuous columns, where rounding must cost less than the gap")
    longest_cut_sum = _row(100, 3, "Columns off their bounds in a chain of rows; a longer sum gives a dense cut")
    smallest_clique = _row(4, 3, "Variables of the smallest all-different clique that gets a column for each value; fewer gain little")
    branching_observations = _row(2, 1, "Branchings in each direction, after which a column's pseudocost is trusted")
    branching_trials = _row(8, 1, "Columns that strong branching tries at one node")
    branching_iterations = _row(40, 1, "Simplex iterations in each trial of strong branching")
    largest_cover_bound = _row(100, 1, "Largest right side of a cover cut, as lifting keeps a table of twice that length")
    shortest_relaxed_sum = _row(4, 2, "Terms of the shortest sum that counts as arithmetic; clauses do well on shorter ones")
    widest_counted_range = _row(1000, 4, "Range of a variable beyond which a wider one makes a sum no harder to encode")
    candidate_root_looks = _row(60, 1, "Callbacks of HiGHS's integer search that are priced as rounds of cuts, which cost more than nodes")
    expression_copies = _row(2, 1, "A long expression is written out this often, and then gets a column")
    dive_steps = _row(1000, 1, "Most steps of a dive, as each solves the relaxation again")
    relaxation_turn = _row(600_000, 1000, "Work of the first turn of branching; later turns grow by half")
    dive_percent = _row(5, 60, "Percentage of the fractional columns that one step of a dive rounds")
    candidate_misses = _row(3, -1, "Candidates that the checker may refuse before HiGHS's integer search is stopped")
    cheap_percent = _row(12, 50, "Percentage of the columns, by least reduced cost, that the first such neighbourhood frees")
    near_percent = _row(25, 60, "Percentage of the integer columns that the first neighbourhood along the rows frees")
    most_candidate_root_work = _row(3_000_000, 3000, "Beyond its budget, HiGHS's integer search may spend this much on finishing its root")
    cut_stall_percent = _row(3, 50, "Cutting stops when three rounds close less than this percentage of the gap")
    cut_worth_percent = _row(10, 90, "Long cuts are dropped unless all cuts together close this percentage of the gap")
    pooled_cuts = _row(600, 2, "Cuts that were dropped as slack and are kept, as later rounds often need them again")
    short_cut = _row(10, 2, "A cut with no more terms costs the simplex method little, and is always kept")
    dense_cut = _row(500, 3, "A Gomory cut with more terms, beyond a tenth of the columns, slows every node")
    parallel_cut_percent = _row(90, 50, "A cut is skipped if its cosine with a better one is above this percentage")
    reload_percent = _row(70, 95, "HiGHS gets a smaller program once only this percentage of its columns is free")
    useless_gap_percent = _row(60, 90, "A relaxation that leaves this percentage of the cost's range open will not close it")
    relaxation_patience = _row(3, 1000, "With a useless bound, the relaxation's work may grow by this factor after its last solution")
    relaxation_work_price = _row(2, 1, "Propagations that take as long as one unit of the relaxation's work")
    certificate_bound = _row(100, 2, "The right side of a certificate that is handed to the encoders")

    # Floats
    most_function_cases = _row(20_000, 2, "Rows in the table of `exp`, `ln` or another irrational function")
    elimination_work = _row(50_000, 6, "Operations on fractions for finding the floats that a system of equations settles")
    counted_float_bits = _row(36, 5, "A float that may stay continuous does so if its count would be too long for the kernel")
    widest_factor_bits = _row(20, 1, "Each bit of an integer that multiplies a continuous variable takes a column and four rows")
    warm_started_size = _row(400, 0, "Rows times columns; a smaller linear program is solved in fractions before HiGHS is imported")
    fraction_work = _row(10, 1, "Propagations that take as long as one operation on fractions")
    scaled_row_bits = _row(300, 24, "Squares of longer coefficients come near the end of the doubles")
    bounding_programs = _row(40, 1, "Linear programs that are solved for the bounds of free variables, one for each side")
    assumed_reach = _row(1 << 20, 2, "Branch and cut looks this far along a variable without a proved bound, and then proves nothing")
    benders_cut_bits = _row(24, 2, "A cut with longer coefficients is rounded, so that the kernel can take it")
    estimate_bits = _row(20, 2, "Binary digits of the integer with which the master problem estimates a continuous cost")
    master_start = _row(40_000, 0, "Work of starting one search of the master problem, apart from its presolve")
    tree_lead = _row(12, 1, "Work of branch and cut for each unit of the master's, where nearly all constraints are linear")
    tree_delay = _row(150_000, 0, "Work of the master before branch and cut starts, so that a small model needs no import of HiGHS")

    # Routes and shops
    first_route_cooling = _row(100, 1, "Steps of ruin and recreate in the first cooling, for each node")
    most_flow_constraints = _row(80, 4, "Constraints around one successor that are evaluated, to find what flows along a circuit")
    first_shop_cooling = _row(300, 1, "Moves in the first cooling of a shop, for each operation")
    most_shop_modes = _row(20_000, 4, "Most ways to run the operations of a shop, as each costs a probe")
    longest_disjunction = _row(8, 2, "Literals of the longest clause that is read as a disjunction of two precedences")
    shop_probing_work = _row(3_000_000, 30, "Work of probing, after which a problem is not taken for a shop")
    fewest_serial_tasks = _row(200, 2, "Tasks from which the serial scheme builds a first schedule sooner than propagation does")
    rejected_proposals = _row(4, 1, "Proposals in a row that give no better solution, after which a search for routes or schedules gets little work")

    # Local search
    local_graph_size = _row(10_000_000, 300, "Inputs and cells of the largest graph that is loaded")
    local_table_cells = _row(100_000, 4, "A table with no more combinations of values is one lookup")
    local_conditions = _row(8, 1, "Conditions of the longest, and levels of the deepest, branch of a conditional")
    local_truth_rows = _row(4096, 1, "Rows, and literals, of the truth tables that show a conditional to cover every case")
    local_fused_values = _row(1000, 2, "Domain size up to which local search fuses a chain of functions of one variable into one lookup")
    local_bucketed_values = _row(2000, 3, "Domain size up to which local search lists a variable's tests by value")
    local_extremum_items = _row(32, 2, "A longer maximum is a tree, so that a change rescans few items")
    local_grading_depth = _row(3, 0, "Levels of nested clauses through which a violation is graded")
    local_cheapest_values = _row(8, 1, "Half of a variable's new values come from this many with the least cost")
    local_samples = _row(8, 1, "Random tries for a term, an index or a partner that suits a move")
    local_longest_run = _row(64, 2, "Variables in a block, or in a reversed path of a circuit")
    local_longest_chain = _row(8, 1, "Repairs that may follow one change")
    local_scale_samples = _row(300, 3, "Moves whose changes of cost set the temperature and the first weights")
    local_loading = _row(250, 1, "Work of loading the graph, for each constraint or definition")
    local_slice = _row(200, 1, "Work between two exchanges of solutions by local search, for each variable and constraint")
    local_cycle_per_decision = _row(2000, 5, "Work in the first full cooling cycle, for each decision variable")
    local_first_cycle = _row(4_000_000, 12, "Most work in the first full cooling cycle, so that a large model cools in time")

    # Exports and explanations
    longest_exported_ladder = _row(10_000, 2, "Domain size up to which an export lists a literal for each value of a variable")
    explanation_clauses = _row(200_000, 20, "Most clauses of the guarded formula that is built to explain what presolve refutes")
    explanation_conflicts = _row(20_000, 1, "Conflict budget for a question under selectors, before a search on the chosen parts alone")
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
