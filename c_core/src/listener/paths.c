/* The search of the vocabulary and of its rivals, and what the listener asks about their paths. */
#include "../lx_recognizer.h"

#define LAG_UNIT        (LX_COST_PER_NAT / 2)
#define KEEP_ONSET_FROM (LX_OLDEST_ONSET - 16u)
#define LOUD            LX_DB(10) /* within this of the voice */
#define SAME_ONSET      8u        /* steps, either way */

/* Nothing is known to have gone before it. */
static lx_onset out_of_silence(uint32_t clock)
{
    return (lx_onset){.clock = clock, .lead = UINT8_MAX, .contrast = UINT8_MAX};
}

void lx_paths_start(lx_recognizer *r)
{
    lx_recent *const recent = r->acoustics.recent;
    lx_loop_forget(&r->acoustics.loop);
    lx_recent_forget_totals(recent);
    r->trail = (lx_trail){.root_lags = r->trail.root_lags, .onset = out_of_silence(recent->clock)};
    r->steps = 0;
    lx_menu_apply(&r->menu, &r->search, r->model.tree);
    lx_viterbi_start(&r->search, r->menu.tree);
    if (lx_search_of(r) == LX_SEARCH_GROUPS) {
        const uint32_t narrow = r->max_active / r->model.groups.header->narrowing;
        r->search.capacity = narrow < LX_MIN_ACTIVE ? LX_MIN_ACTIVE : narrow;
    }
    lx_rescore_start(&r->rescore);
    if (lx_rivals_of(r)) {
        lx_rivals_start(r->rivals);
    }
}

/* How far behind the loop a path was that left the root before this step, its tolls apart. */
static void note_lag_of_root(lx_recognizer *r)
{
    const lx_viterbi *search = &r->search;
    const lx_loop *loop = &r->acoustics.loop;
    const int32_t root = search->offset + search->tokens[0].cost + search->tree.full_toll;
    const int32_t lag = (root - (loop->cost - loop->lowest)) / LAG_UNIT;
    r->trail.root_lags[lx_recent_place(r->acoustics.recent, 1)] =
        (int16_t)lx_clamp(lag, INT16_MIN, INT16_MAX);
}

/* Something louder may be a nearer voice, or the same one's stressed syllable. So a new start
 * competes with the paths that there are, and does not replace them. */
static uint16_t cost_of_restarting(const lx_recognizer *r)
{
    const lx_listening *settings = r->model.listening;
    if (r->trail.offered_restart) {
        return r->trail.offered_restart;
    }
    return -lx_recent_fall(r->acoustics.recent) > settings->rise ? settings->restart_cost : 0;
}

/* Echoes and noise fill the weak parts of speech, so a misfit says most where the voice is loud. */
static void note_fit(lx_recognizer *r)
{
    const lx_recent *recent = r->acoustics.recent;
    lx_trail *const trail = &r->trail;
    const int32_t cost = r->search.offset + r->search.best.cost + r->search.tree.full_toll;
    const int32_t voice = lx_recent_voice(recent);
    if (voice > 0 && recent->levels[lx_recent_place(recent, 1)] > voice - LOUD) {
        trail->loud_misfit += cost - trail->cost - r->acoustics.loop.lowest;
        trail->loud_steps++;
    }
    trail->cost = cost;
}

static void note_state(lx_recognizer *r)
{
    lx_trail *const trail = &r->trail;
    const uint16_t state = (uint16_t)lx_link_state(r->search.hmm->links[r->search.best.link]);
    trail->stay = state == trail->state ? (uint16_t)(trail->stay + 1) : 1;
    trail->state = state;
    if (state != LX_SILENCE_STATE) {
        trail->spoken_until = r->steps;
        trail->longest_stay = (uint16_t)lx_max(trail->longest_stay, trail->stay);
    }
}

static void follow_best_path(lx_recognizer *r)
{
    note_fit(r);
    note_state(r);
    const uint32_t age = lx_age_of_best_path(r);
    if (r->trail.root_lags && age >= KEEP_ONSET_FROM && age <= LX_OLDEST_ONSET) {
        r->trail.onset = lx_onset_of(r, age, &r->trail.onset_lag);
    }
}

void lx_paths_step(lx_recognizer *r, const uint8_t *observation)
{
    const lx_acoustics *a = &r->acoustics;
    lx_viterbi *const search = &r->search;
    const lx_search_kind kind = lx_search_of(r);
    r->steps++;
    const uint16_t restart_cost = cost_of_restarting(r);
    const bool is_kept =
        kind != LX_SEARCH_DIRECT &&
        lx_rescore_keep(&r->rescore, &r->model, observation, a->costs, restart_cost > 0);
    if (kind == LX_SEARCH_TWO_PASS) {
        if (is_kept) {
            const uint8_t level = a->recent->levels[lx_recent_place(a->recent, 1)];
            lx_two_pass_note(&r->rescore, &a->scorer, a->costs, level);
        }
        return;
    }
    search->carries_marks = lx_checks_parts(r);
    search->restart_cost = restart_cost;
    r->trail.offered_restart = 0;
    if (r->trail.root_lags) {
        note_lag_of_root(r);
    }
    if (lx_sentences_of(r)) {
        lx_sentences_link(r->sentences, search);
    }
    lx_viterbi_step(search, a->costs);
    if (search->carries_marks) {
        lx_doubt_step(search, a->costs, lx_recent_cost_of_ignoring(a->recent, a->costs),
                      a->loop.lowest + r->model.listening->allowance);
    }
    if (lx_rivals_of(r)) {
        lx_rivals_step(r->rivals, search, a->costs);
    }
    follow_best_path(r);
}

lx_unfinished lx_unfinished_of(const lx_recognizer *r, int32_t most_doubt)
{
    most_doubt = r->search.carries_marks ? most_doubt : INT32_MAX;
    return lx_sentences_of(r) ? lx_unfinished_sentences(r->sentences, &r->search, most_doubt)
                              : lx_unfinished_paths(&r->search, most_doubt);
}

bool lx_is_amid_sentence(const lx_recognizer *r)
{
    return lx_sentences_of(r) &&
           lx_unfinished_of(r, 0).cost == r->search.offset + r->search.best.cost;
}

uint32_t lx_age_of_best_path(const lx_recognizer *r)
{
    const lx_viterbi *search = &r->search;
    return search->best.key ? search->steps - lx_token_start(search, &search->best) : 0;
}

lx_onset lx_onset_of(const lx_recognizer *r, uint32_t age, int32_t *lag)
{
    const lx_recent *recent = r->acoustics.recent;
    if (age > 0 && age <= LX_OLDEST_ONSET) {
        *lag = r->trail.root_lags[lx_recent_place(recent, age)] * LAG_UNIT;
        return lx_recent_onset(recent, age);
    }
    const uint32_t clock = recent->clock - age;
    const bool was_kept = clock - r->trail.onset.clock + SAME_ONSET <= 2 * SAME_ONSET;
    *lag = was_kept ? r->trail.onset_lag : 0;
    return was_kept ? r->trail.onset : out_of_silence(clock);
}
