// Newton's and Picard's iterations.
#include "solver/analyses/implicit/search.h"

#include <math.h>

// In a large model, or where inertia keeps the matrix much the same, the factors stay in use for
// as long as each iteration shrinks the residual to this share.
static const double good_contraction = 0.3;
// Picard's changes are too short, and may be stretched so many times.
static const double longest_stretch = 10;

// How many of Newton's iterations in a row may fail to better the best. With a symmetric tangent
// the line search still lowers the energy, so there is more hope.
static int patience(const rv_search *search) {
    return search->equations.system->symmetric ? 12 : 6;
}

// Anderson's mixing makes up for much of what the factors no longer know. Each unknown counts on
// one rank, so that the weights are the same on any number of them.
static void mix_change(rv_search *search) {
    const rv_unknowns *map = search->equations.map;
    double *image = search->summed;
    for (int32_t i = 0; i < map->count; i++) {
        const bool owned = rv_unknown_is_owned(map, i);
        image[i] = owned ? search->moved[i] + search->change[i] : 0;
        search->change[i] = owned ? search->moved[i] : 0;
    }
    rv_anderson_mix(&search->mixer, image, search->change);
    rv_vector_sum_shares(map, search->change);
    rv_vector_add(map, -1, search->moved, search->change);
}

bool rv_iterate(rv_search *search, rv_error *error) {
    const rv_equilibrium_case *method = search->method;
    double last = search->unbalanced;
    double least = INFINITY;
    int stalled = 0;
    search->mixer.kept = 0;
    if (!rv_search_find_change(search, error) || !rv_search_move(search, 1))
        return false;
    for (int iteration = 1; !rv_search_is_balanced(search); iteration++) {
        const double now = search->unbalanced;
        stalled = now < least ? 0 : stalled + 1;
        least = fmin(least, now);
        if (iteration == method->iterations || !(now < 1e3 * search->forces) ||
            (!method->picard && stalled == patience(search)))
            return false;
        const bool keeps = method->picard || ((search->large || search->equations.dynamic) &&
                                              now < good_contraction * last);
        last = now;
        if (!keeps)
            search->mixer.kept = 0;
        if ((!keeps && !rv_search_factorise(search, RV_TANGENT_FACTORS, error)) ||
            !rv_search_find_change(search, error))
            return false;
        if (search->large && !method->picard)
            mix_change(search);
        if (!rv_search_line(search, method->picard ? longest_stretch : 1))
            return false;
    }
    return true;
}
